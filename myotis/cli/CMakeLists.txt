find_package(CLI11 REQUIRED)
myotis_room(cli USES core io sim PUBLIC CLI11::CLI11)
