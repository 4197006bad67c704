myotis_room(sensing USES core)
