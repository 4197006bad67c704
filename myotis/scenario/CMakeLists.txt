find_package(assimp REQUIRED)
find_package(octomap REQUIRED)
myotis_room(scenario USES core uav base io PRIVATE assimp::assimp octomap TEST_LIBRARIES octomap)
