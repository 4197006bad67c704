myotis_room(registration USES core)
