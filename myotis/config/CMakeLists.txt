myotis_room(config USES core vision mission base io)
