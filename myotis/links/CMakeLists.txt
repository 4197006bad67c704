find_library(SODIUM_LIBRARY sodium REQUIRED)
myotis_room(links USES core io PRIVATE ${SODIUM_LIBRARY})
