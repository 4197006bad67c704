cmake_minimum_required(VERSION 3.25)
project(myotis VERSION 0.1.0 LANGUAGES C CXX)

option(MYOTIS_ONBOARD_ONLY "Build only what a vehicle needs: no simulator, console or tests" OFF)
set(MYOTIS_PYTHON "" CACHE FILEPATH "The Python for which to build the package's module; pip sets it")

include(cmake/compiler.cmake)
include(cmake/opencv.cmake)
include(cmake/rooms.cmake)
enable_testing()

# A room may use only rooms on earlier lines.
set(rooms
    core
    registration
    sensing localization mapping control calibration
    search planning artifacts vision
    comms
    slam survey
    mission base
    uav
    io pages
    config store
    scenario report links
    briefing
    sim replay station onboard
    campaign processes
    cli)
if(MYOTIS_ONBOARD_ONLY)
  list(REMOVE_ITEM rooms pages store scenario report briefing sim replay station campaign processes)
endif()
foreach(room ${rooms})
  add_subdirectory(myotis/${room})
endforeach()
if(NOT MYOTIS_ONBOARD_ONLY)
  add_subdirectory(bench)
  add_subdirectory(fuzz)
  add_subdirectory(tests/released released)
endif()
if(MYOTIS_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/install.cmake)
