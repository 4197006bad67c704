find_package(Threads REQUIRED)
myotis_room(onboard USES core comms mission uav io config links PUBLIC Threads::Threads)
