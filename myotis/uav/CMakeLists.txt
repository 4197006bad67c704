myotis_room(uav USES core)
