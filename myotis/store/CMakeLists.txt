find_package(SQLite3 REQUIRED)
myotis_room(store USES core comms base io PRIVATE SQLite::SQLite3)
