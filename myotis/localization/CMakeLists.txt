find_package(tsl-robin-map REQUIRED)
myotis_room(localization USES core registration sensing PRIVATE tsl::robin_map TEST_LIBRARIES tsl::robin_map)
