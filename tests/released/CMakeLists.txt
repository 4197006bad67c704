# Today's code against what each release wrote and accepted; see README.md.
find_package(nlohmann_json REQUIRED)
file(GLOB tests CONFIGURE_DEPENDS *.cpp)
add_executable(test_released ${tests})
target_include_directories(test_released PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(test_released PRIVATE myotis_cli test_options nlohmann_json::nlohmann_json)
target_precompile_headers(test_released REUSE_FROM precompiled_for_tests)
add_dependencies(test_released myotis)
target_compile_definitions(test_released PRIVATE MYOTIS_PROGRAM="$<TARGET_FILE:myotis>")
gtest_discover_tests(test_released DISCOVERY_MODE PRE_TEST WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# tools/check-install also builds it against the installed package.
add_executable(written_for_0_1 0.1/program/written_for_0_1.cpp)
target_link_libraries(written_for_0_1 PRIVATE myotis_core myotis_mapping myotis_search myotis_io myotis_sim)
add_test(NAME Release01.AProgramForItsHeadersStillWorks COMMAND written_for_0_1 ${CMAKE_CURRENT_SOURCE_DIR}/0.1)
