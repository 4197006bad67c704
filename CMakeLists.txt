cmake_minimum_required(VERSION 3.25)
project(myotis VERSION 0.1.0 LANGUAGES C CXX)

include(cmake/compiler.cmake)
include(cmake/opencv.cmake)
include(cmake/rooms.cmake)
enable_testing()

# A room may use only rooms on earlier lines.
foreach(room
    core
    sensing localization mapping control calibration
    search planning artifacts vision
    comms
    uav base
    io pages
    scenario report links
    sim replay station onboard
    campaign processes
    cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/myotis/${room}/CMakeLists.txt)
    add_subdirectory(myotis/${room})
  endif()
endforeach()
add_subdirectory(bench)
