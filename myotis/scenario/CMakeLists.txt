find_package(assimp REQUIRED)
find_package(octomap REQUIRED)
find_package(nlohmann_json REQUIRED)
myotis_room(scenario USES core mission base io config PRIVATE assimp::assimp nlohmann_json::nlohmann_json
            TEST_LIBRARIES nlohmann_json::nlohmann_json octomap)
