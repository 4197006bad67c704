myotis_room(base USES core artifacts comms slam survey)
