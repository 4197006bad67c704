# Our ends of tools/check-peers.
add_executable(mavlink_end mavlink_end.cpp)
add_executable(ros_end ros_end.cpp)
foreach(program mavlink_end ros_end)
  target_include_directories(${program} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${program} PRIVATE myotis_links test_options)
  target_precompile_headers(${program} REUSE_FROM precompiled_for_tests)
endforeach()
