find_package(assimp REQUIRED)
find_package(BZip2 REQUIRED)
find_package(liblzf REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(octomap REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
find_library(LZ4_LIBRARY lz4 REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
myotis_room(io USES core calibration vision comms uav base PRIVATE assimp::assimp liblzf::liblzf nlohmann_json::nlohmann_json octomap yaml-cpp
            BZip2::BZip2 SQLite::SQLite3 ZLIB::ZLIB ${LZ4_LIBRARY} ${ZSTD_LIBRARY}
            TEST_LIBRARIES nlohmann_json::nlohmann_json octomap)
