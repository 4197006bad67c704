myotis_room(uav USES core sensing localization mapping control planning vision comms slam survey mission)
