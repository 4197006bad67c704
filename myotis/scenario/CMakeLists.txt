find_package(assimp REQUIRED)
find_package(octomap REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tinyxml2 REQUIRED)
myotis_room(scenario USES core mission base io config
            PRIVATE assimp::assimp nlohmann_json::nlohmann_json tinyxml2::tinyxml2
            TEST_LIBRARIES nlohmann_json::nlohmann_json octomap)
