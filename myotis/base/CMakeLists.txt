myotis_room(base USES core artifacts comms survey)
