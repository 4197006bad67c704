find_package(Threads REQUIRED)
myotis_room(onboard USES core comms uav io links PUBLIC Threads::Threads)
