find_package(ZLIB REQUIRED)
find_package(rapidcheck REQUIRED)
myotis_room(comms USES core mapping artifacts PRIVATE ZLIB::ZLIB TEST_LIBRARIES rapidcheck ZLIB::ZLIB)
