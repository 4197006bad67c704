myotis_room(planning USES core mapping control)
