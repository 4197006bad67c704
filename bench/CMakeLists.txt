# Google Benchmark is linked by name, so that ./run can configure without it.
find_package(octomap REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(myotis-bench ${sources})
target_include_directories(myotis-bench PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(myotis-bench PRIVATE myotis_replay myotis_sim octomap benchmark benchmark_main)
target_precompile_headers(myotis-bench REUSE_FROM precompiled)
