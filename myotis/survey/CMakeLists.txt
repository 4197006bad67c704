find_package(ZLIB REQUIRED)
myotis_room(survey USES core mapping comms PRIVATE ZLIB::ZLIB)
