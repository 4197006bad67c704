# The interpreter is asked at each configuration, so that one build folder can serve one Python after another. What it
# lacks must not keep the rest from building.
execute_process(COMMAND ${MYOTIS_PYTHON} -c "import sysconfig; print(sysconfig.get_path('include'), end='')"
                OUTPUT_VARIABLE python_headers)
find_path(PYBIND11_FOLDER pybind11/pybind11.h)
if(NOT PYBIND11_FOLDER OR NOT EXISTS ${python_headers}/Python.h)
  message(STATUS "The Python module is left out: it needs the headers of pybind11 and of ${MYOTIS_PYTHON}")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
add_library(myotis_python MODULE EXCLUDE_FROM_ALL ${sources})
set_target_properties(myotis_python PROPERTIES OUTPUT_NAME _core PREFIX "" CXX_VISIBILITY_PRESET hidden)
target_include_directories(myotis_python PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(myotis_python SYSTEM PRIVATE ${python_headers} ${PYBIND11_FOLDER})
target_compile_definitions(myotis_python PRIVATE MYOTIS_VERSION="${PROJECT_VERSION}")
# It only hands values over, and compiles in half the time.
target_compile_options(myotis_python PRIVATE -Og)
target_link_libraries(myotis_python PRIVATE myotis_sim myotis_replay)
target_link_options(myotis_python PRIVATE -s LINKER:--exclude-libs,ALL)
