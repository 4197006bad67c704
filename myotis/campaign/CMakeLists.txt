find_package(nlohmann_json REQUIRED)
myotis_room(campaign USES core io scenario report sim PRIVATE nlohmann_json::nlohmann_json)

# The tests run the real program.
add_dependencies(test_campaign myotis)
target_compile_definitions(test_campaign PRIVATE MYOTIS_PROGRAM="$<TARGET_FILE:myotis>")
