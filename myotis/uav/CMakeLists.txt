myotis_room(uav USES core sensing localization mapping control search planning artifacts vision comms)
