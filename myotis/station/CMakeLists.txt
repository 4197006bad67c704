find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
find_library(SODIUM_LIBRARY sodium REQUIRED)
myotis_room(station USES core comms survey base io config pages store links briefing
            PRIVATE nlohmann_json::nlohmann_json PkgConfig::httplib ${SODIUM_LIBRARY}
            TEST_LIBRARIES nlohmann_json::nlohmann_json myotis_scenario)

# The tests run the real program.
add_dependencies(test_station myotis)
target_compile_definitions(test_station PRIVATE MYOTIS_PROGRAM="$<TARGET_FILE:myotis>")
