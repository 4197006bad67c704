include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS myotis)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES packaging/myotis-fly.service DESTINATION lib/systemd/system)
install(FILES packaging/x500.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/myotis)

if(NOT MYOTIS_ONBOARD_ONLY)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC)
  install(CODE "execute_process(COMMAND \"$<TARGET_FILE:myotis>\" schema COMMAND_ERROR_IS_FATAL ANY
                                OUTPUT_FILE \"${PROJECT_BINARY_DIR}/scenario.schema.json\")")
  install(FILES ${PROJECT_BINARY_DIR}/scenario.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/myotis)

  # What these headers declare is promised to keep working. They may include no others of ours.
  foreach(header core/errors.h core/vectors.h mapping/cloud_router.h mapping/route.h search/search_reward.h
                 io/cloud_file.h sim/simulation.h)
    cmake_path(GET header PARENT_PATH room)
    install(FILES myotis/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/myotis/${room})
  endforeach()

  # The rooms with such headers are the package's components. The others are there because those use them.
  set(components core mapping search io sim)
  foreach(room ${components} registration sensing localization control calibration planning artifacts vision comms slam survey
               mission uav base pages config store scenario report briefing)
    set(name ${room})
    if(NOT room IN_LIST components)
      set(name internal_${room})
    endif()
    set_target_properties(myotis_${room} PROPERTIES EXPORT_NAME ${name} INTERFACE_COMPILE_FEATURES cxx_std_20)
    install(TARGETS myotis_${room} EXPORT myotis-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endforeach()
  foreach(target opencv_for_calibration opencv_for_vision)
    set_target_properties(${target} PROPERTIES EXPORT_NAME internal_${target})
    install(TARGETS ${target} EXPORT myotis-targets)
  endforeach()

  set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/myotis)
  install(EXPORT myotis-targets NAMESPACE myotis:: DESTINATION ${config_folder})
  configure_package_config_file(cmake/myotis-config.cmake.in myotis-config.cmake INSTALL_DESTINATION ${config_folder})
  write_basic_package_version_file(myotis-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES ${PROJECT_BINARY_DIR}/myotis-config.cmake ${PROJECT_BINARY_DIR}/myotis-config-version.cmake
          DESTINATION ${config_folder})

  # For building against the libraries; the program runs without them.
  string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS libassimp-dev libbz2-dev libceres-dev libeigen3-dev libembree-dev libfmt-dev
         liblz4-dev liblzf-dev libopencv-calib3d-dev libopencv-dnn-dev libopencv-imgcodecs-dev
         libpcap0.8-dev libsqlite3-dev libtbb-dev libtinyxml2-dev libyaml-cpp-dev libzstd-dev zlib1g-dev)
else()
  set(CPACK_PACKAGE_NAME myotis-onboard)
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS myotis)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Myotis project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Autonomy for teams of drones that search mines, caves and ruins")
set(CPACK_PACKAGE_DESCRIPTION
    "Odometry, mapping, search, planning, control, artifact detection and the team's\nradio, with no ROS and no GPU.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
