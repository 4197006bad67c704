find_package(tsl-robin-map REQUIRED)
myotis_room(mapping USES core PUBLIC tsl::robin_map)
