myotis_room(io USES core uav)
