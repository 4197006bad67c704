myotis_room(search USES core mapping)
