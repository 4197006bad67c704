# Other presets know these sources too, for the linter, but do not build them.
file(GLOB harness CONFIGURE_DEPENDS *.cpp)
add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL ${harness})
target_include_directories(fuzz_targets PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(fuzz_targets PUBLIC Eigen3::Eigen fmt::fmt)
if(NOT MYOTIS_SANITIZE MATCHES "fuzzer")
  return()
endif()

# The parsers and what they call, and not their whole rooms. Each line is one translation unit.
add_executable(myotis-fuzz)
set_target_properties(myotis-fuzz PROPERTIES UNITY_BUILD_MODE GROUP)
function(fuzzed_sources group)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/myotis/)
  list(TRANSFORM ARGN APPEND .cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(myotis-fuzz PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endfunction()
fuzzed_sources(core core/*)
fuzzed_sources(comms comms/*)
fuzzed_sources(files io/csv_file io/image_file io/input_* io/spelling io/table_cells io/text_* io/yaml/yaml_*
               io/geometry/[aflnpx]* io/recording/logged_time io/recording/time_series_files)
fuzzed_sources(worlds scenario/child_job scenario/mesh_import scenario/octomap_cubes scenario/sdf/* scenario/solid_mesh
               scenario/world_file)
fuzzed_sources(bags io/recording/bag/* io/recording/ros/* io/recording/numbered_files io/recording/packets/[orsv]*)
fuzzed_sources(mavlink links/mavlink/* links/udp_socket)
fuzzed_sources(seal links/radio/datagram_seal links/radio/secrets)

find_package(assimp REQUIRED)
find_package(BZip2 REQUIRED)
find_package(liblzf REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(tinyxml2 REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
target_link_libraries(myotis-fuzz PRIVATE fuzz_targets liblzf::liblzf yaml-cpp BZip2::BZip2 SQLite::SQLite3 ZLIB::ZLIB
                      assimp::assimp tinyxml2::tinyxml2 ${PCAP_LIBRARY} ${LZ4_LIBRARY} ${ZSTD_LIBRARY} ${SODIUM_LIBRARY})
target_link_options(myotis-fuzz PRIVATE -fsanitize=fuzzer)
