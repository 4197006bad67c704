myotis_room(mission USES core sensing localization mapping control search planning artifacts vision comms slam survey)
