find_package(nlohmann_json REQUIRED)
myotis_room(briefing USES core mapping comms survey base io store report PRIVATE nlohmann_json::nlohmann_json
            TEST_LIBRARIES nlohmann_json::nlohmann_json assimp)
