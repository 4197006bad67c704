find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
myotis_room(processes USES core comms io config scenario report links sim station onboard
            PRIVATE nlohmann_json::nlohmann_json PkgConfig::httplib TEST_LIBRARIES nlohmann_json::nlohmann_json
            SERIAL_TESTS "RealTime.*:*RealFirmware.*")

# The tests run the real program.
add_dependencies(test_processes myotis)
target_compile_definitions(test_processes PRIVATE MYOTIS_PROGRAM="$<TARGET_FILE:myotis>")
