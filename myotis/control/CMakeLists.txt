myotis_room(control USES core)
