find_package(nlohmann_json REQUIRED)
find_package(octomap REQUIRED)
find_package(ZLIB REQUIRED)
myotis_room(report USES core mapping slam mission io pages PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB
            TEST_LIBRARIES nlohmann_json::nlohmann_json octomap ZLIB::ZLIB)
