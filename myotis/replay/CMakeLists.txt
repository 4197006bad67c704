myotis_room(replay USES core sensing localization mapping calibration slam mission io)
target_sources(test_replay PRIVATE ${PROJECT_SOURCE_DIR}/tests/localization/test_flight.cpp)
