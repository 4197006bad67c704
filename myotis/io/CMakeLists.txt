find_package(assimp REQUIRED)
find_package(liblzf REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(octomap REQUIRED)
find_package(yaml-cpp REQUIRED)
myotis_room(io USES core calibration comms uav base PRIVATE assimp::assimp liblzf::liblzf nlohmann_json::nlohmann_json octomap yaml-cpp
            TEST_LIBRARIES nlohmann_json::nlohmann_json octomap)
