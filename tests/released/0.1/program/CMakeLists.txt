cmake_minimum_required(VERSION 3.25)
project(written_for_0_1 LANGUAGES CXX)

find_package(myotis 0.1 REQUIRED COMPONENTS core mapping search io sim)

add_executable(written_for_0_1 written_for_0_1.cpp)
target_link_libraries(written_for_0_1 PRIVATE myotis::core myotis::mapping myotis::search myotis::io myotis::sim)
