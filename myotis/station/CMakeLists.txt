find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(SQLite3 REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
find_library(SODIUM_LIBRARY sodium REQUIRED)
set(libraries nlohmann_json::nlohmann_json PkgConfig::httplib SQLite::SQLite3)
myotis_room(station USES core comms base io pages scenario links PRIVATE ${libraries} ${SODIUM_LIBRARY}
            TEST_LIBRARIES ${libraries})
