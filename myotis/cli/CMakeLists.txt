find_package(CLI11 REQUIRED)
myotis_room(cli USES core calibration vision io scenario report sim replay station campaign PUBLIC CLI11::CLI11)
target_compile_definitions(myotis_cli PRIVATE MYOTIS_VERSION="${PROJECT_VERSION}")

add_executable(myotis main.cpp)
target_link_libraries(myotis PRIVATE myotis_cli)
