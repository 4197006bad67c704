# A project of its own, built against an installed Myotis:
#   cmake -S examples -B build-examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build-examples
cmake_minimum_required(VERSION 3.25)
project(myotis_examples LANGUAGES CXX)

find_package(myotis 0.1 REQUIRED COMPONENTS mapping io sim)

add_executable(cloud_route cloud_route.cpp)
target_link_libraries(cloud_route PRIVATE myotis::mapping myotis::io)

add_executable(own_reward own_reward.cpp)
target_link_libraries(own_reward PRIVATE myotis::sim)
