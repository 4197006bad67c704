find_package(BZip2 REQUIRED)
find_package(liblzf REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
find_library(LZ4_LIBRARY lz4 REQUIRED)
find_library(PCAP_LIBRARY pcap REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
myotis_room(io USES core sensing localization mapping calibration vision slam
            PRIVATE liblzf::liblzf yaml-cpp BZip2::BZip2 SQLite::SQLite3 ZLIB::ZLIB ${LZ4_LIBRARY} ${ZSTD_LIBRARY}
                    ${PCAP_LIBRARY}
            TEST_LIBRARIES SQLite::SQLite3)
