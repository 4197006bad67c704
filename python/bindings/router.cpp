#include "myotis/mapping/cloud_router.h"
#include "python/bindings/bindings.h"

namespace myotis::python {
namespace {

CloudRouter make_router(std::string_view table, const Triple& inside, double clearance_m, double risk_weight) {
  std::vector<Vec3f> points;
  for (const Triple& row : rows_in<3>(table)) points.emplace_back(Vec3(row.data()).cast<float>());
  return without_gil([&] { return CloudRouter(points, Vec3(inside.data()), {clearance_m, risk_weight}); });
}

/// It keeps the GIL, which keeps a second thread out.
py::bytearray route_between(const CloudRouter& router, const Triple& start, const Triple& goal) {
  Table table;
  const Route route = router.route(Vec3(start.data()), Vec3(goal.data())).value_or(Route());
  for (const Route::Point& point : route.points) table.add_row(point.position, point.clearance_m);
  return table.bytes();
}

}  // namespace

void bind_router(py::module_& module) {
  py::class_<CloudRouter>(module, "Router").def(py::init(&make_router)).def("route", &route_between);
}

}  // namespace myotis::python
