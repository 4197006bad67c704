// Finds a safe route through your own point cloud, and prints it as CSV.
#include <myotis/io/cloud_file.h>
#include <myotis/mapping/cloud_router.h>

#include <iostream>
#include <string>

int main(int argc, char** argv) try {
  if (argc != 8) {
    std::cerr << "usage: cloud_route CLOUD.pcd|CLOUD.ply START_X START_Y START_Z GOAL_X GOAL_Y GOAL_Z\n";
    return 2;
  }
  const myotis::Vec3 start(std::stod(argv[2]), std::stod(argv[3]), std::stod(argv[4]));
  const myotis::Vec3 goal(std::stod(argv[5]), std::stod(argv[6]), std::stod(argv[7]));

  const myotis::CloudRouter router(myotis::read_cloud_points(argv[1]), start, {.clearance_m = 0.5});
  const std::optional<myotis::Route> route = router.route(start, goal);
  if (!route) {
    std::cerr << "no route with that clearance\n";
    return 1;
  }
  std::cout << "x,y,z,clearance_m\n";
  for (const myotis::Route::Point& point : route->points) {
    const myotis::Vec3& position = point.position;
    std::cout << position.x() << ',' << position.y() << ',' << position.z() << ',' << point.clearance_m << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
