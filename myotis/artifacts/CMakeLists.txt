myotis_room(artifacts USES core)
