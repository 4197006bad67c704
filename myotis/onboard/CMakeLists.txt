find_package(Threads REQUIRED)
myotis_room(onboard USES core sensing comms mission uav io config links PUBLIC Threads::Threads)
