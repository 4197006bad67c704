find_package(CLI11 REQUIRED)
if(MYOTIS_ONBOARD_ONLY)
  myotis_room(cli USES core calibration vision io onboard PUBLIC CLI11::CLI11
              ONLY "/(calibrate/.*|(calibrate|detect|fly)_command|command_line|terminal)\\.cpp$")
  target_compile_definitions(myotis_cli PRIVATE MYOTIS_ONBOARD_ONLY)
else()
  myotis_room(cli USES core calibration vision io scenario report briefing sim replay station onboard campaign processes
              PUBLIC CLI11::CLI11)
endif()
target_compile_definitions(myotis_cli PRIVATE MYOTIS_VERSION="${PROJECT_VERSION}")

add_executable(myotis main.cpp)
target_link_libraries(myotis PRIVATE myotis_cli)
