find_package(embree 3 REQUIRED)
find_package(TBB REQUIRED)
find_package(tsl-robin-map REQUIRED)
myotis_room(sim USES core comms mission uav base io config store scenario report briefing PUBLIC tsl::robin_map PRIVATE embree TBB::tbb)
