find_package(tsl-robin-map REQUIRED)
# Ceres's own CMake file would look for all of SuiteSparse, and pass that search on to users of our libraries.
find_library(CERES_LIBRARY ceres REQUIRED)
find_library(GLOG_LIBRARY glog REQUIRED)
myotis_room(slam USES core registration localization comms PRIVATE tsl::robin_map ${CERES_LIBRARY} ${GLOG_LIBRARY})
