myotis_opencv(opencv_for_vision core imgproc imgcodecs dnn)
myotis_room(vision USES core PRIVATE opencv_for_vision)

# The hash is there to make new weights recompile the file that holds them.
set(weights ${CMAKE_CURRENT_SOURCE_DIR}/detector.onnx)
file(MD5 ${weights} weights_hash)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${weights})
set_source_files_properties(detector_network.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS "MYOTIS_WEIGHTS_FILE=\"${weights}\";MYOTIS_WEIGHTS_HASH=${weights_hash}")
