find_library(CYCLONE_DDS_LIBRARY ddsc REQUIRED)
find_library(SODIUM_LIBRARY sodium REQUIRED)
myotis_room(links USES core io PRIVATE ${CYCLONE_DDS_LIBRARY} ${SODIUM_LIBRARY})
