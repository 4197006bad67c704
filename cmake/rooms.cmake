find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_path(NANOFLANN_FOLDER nanoflann.hpp REQUIRED)
include_directories(SYSTEM ${NANOFLANN_FOLDER})

set(common_headers <algorithm> <array> <chrono> <deque> <filesystem> <functional> <map> <memory> <optional> <span>
    <string> <variant> <vector> <Eigen/Core> <Eigen/Geometry> <fmt/format.h>)

# Two empty libraries own the precompiled headers that every room, and every room's tests, reuse.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
add_library(precompiled OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
target_link_libraries(precompiled PUBLIC Eigen3::Eigen fmt::fmt)
target_precompile_headers(precompiled PRIVATE ${common_headers})

if(NOT MYOTIS_ONBOARD_ONLY)
  find_package(GTest REQUIRED)
  include(GoogleTest)
  add_library(test_options INTERFACE)
  target_compile_options(test_options INTERFACE -O1)
  target_link_libraries(test_options INTERFACE Eigen3::Eigen fmt::fmt GTest::gtest GTest::gmock GTest::gtest_main)
  add_library(precompiled_for_tests OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
  target_link_libraries(precompiled_for_tests PUBLIC test_options)
  target_precompile_headers(precompiled_for_tests PRIVATE ${common_headers} <gtest/gtest.h> <gmock/gmock.h>)
endif()

# myotis_room(NAME [USES room...] [PUBLIC library...] [PRIVATE library...] [TEST_LIBRARIES library...] [ONLY regex]
#             [SERIAL_TESTS filter])
#
# Makes the library myotis_NAME of the calling folder's sources, and the program test_NAME of tests/NAME. A room sees
# the headers of the rooms that it uses and no others, so a wrong dependency fails to compile. ONLY picks among the
# sources. The tests that SERIAL_TESTS matches run in real time, and so with no other beside them.
function(myotis_room name)
  cmake_parse_arguments(arg "" "ONLY;SERIAL_TESTS" "USES;PUBLIC;PRIVATE;TEST_LIBRARIES" ${ARGN})
  set(view ${PROJECT_BINARY_DIR}/rooms/${name})
  file(MAKE_DIRECTORY ${view}/myotis)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/myotis/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(arg_ONLY)
    list(FILTER sources INCLUDE REGEX "${arg_ONLY}")
  endif()
  list(TRANSFORM arg_USES PREPEND myotis_)
  add_library(myotis_${name} STATIC ${sources})
  target_include_directories(myotis_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
  # Users of the installed libraries have no need of those that are only headers.
  foreach(libraries arg_PUBLIC arg_PRIVATE)
    list(TRANSFORM ${libraries} REPLACE "^(tsl|nlohmann_json)::.*" "$<BUILD_INTERFACE:\\0>")
  endforeach()
  target_link_libraries(myotis_${name} PUBLIC Eigen3::Eigen fmt::fmt ${arg_USES} ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  target_precompile_headers(myotis_${name} REUSE_FROM precompiled)

  file(GLOB_RECURSE tests CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${name}/*.cpp)
  if(tests AND NOT MYOTIS_ONBOARD_ONLY)
    add_executable(test_${name} ${tests})
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(test_${name} PRIVATE myotis_${name} test_options ${arg_TEST_LIBRARIES})
    target_precompile_headers(test_${name} REUSE_FROM precompiled_for_tests)
    set(discovery DISCOVERY_MODE PRE_TEST WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    gtest_discover_tests(test_${name} ${discovery} TEST_FILTER "*-${arg_SERIAL_TESTS}"
                         PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
    if(arg_SERIAL_TESTS)
      gtest_discover_tests(test_${name} ${discovery} TEST_FILTER "${arg_SERIAL_TESTS}" PROPERTIES RUN_SERIAL TRUE)
    endif()
  endif()
endfunction()
