myotis_room(core)
