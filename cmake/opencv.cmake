# myotis_opencv(TARGET module...)
#
# Makes an interface library of some of OpenCV's modules. Debian has OpenCV's own CMake files only in the package that
# pulls in all of it.
function(myotis_opencv target)
  find_path(OPENCV_INCLUDE_DIR opencv2/core.hpp PATH_SUFFIXES opencv4 REQUIRED)
  add_library(${target} INTERFACE)
  target_include_directories(${target} SYSTEM INTERFACE $<BUILD_INTERFACE:${OPENCV_INCLUDE_DIR}>)
  foreach(module ${ARGN})
    find_library(OPENCV_${module} opencv_${module} REQUIRED)
    target_link_libraries(${target} INTERFACE ${OPENCV_${module}})
  endforeach()
endfunction()
