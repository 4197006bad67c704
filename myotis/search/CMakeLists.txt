myotis_room(search USES core sensing mapping)
