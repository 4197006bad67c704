#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstring>
#include <string>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/site_grid.h"

// Tables cross as the bytes of their doubles, row by row. So the module does not depend on NumPy's version.
namespace myotis::python {

namespace py = pybind11;

void bind_mission(py::module_& module);
void bind_odometry(py::module_& module);
void bind_router(py::module_& module);

using Triple = std::array<double, 3>;

class Table {
 public:
  template <class... Numbers>
  void add_row(const Vec3& place, Numbers... more) {
    numbers_.insert(numbers_.end(), {place.x(), place.y(), place.z(), static_cast<double>(more)...});
  }

  /// As in a TUM file.
  void add_row(Time time, const Pose& pose) {
    const Quat rotation(pose.linear());
    numbers_.push_back(seconds(time));
    add_row(pose.translation(), rotation.x(), rotation.y(), rotation.z(), rotation.w());
  }

  py::bytearray bytes() const {
    return {reinterpret_cast<const char*>(numbers_.data()), numbers_.size() * sizeof(double)};
  }

 private:
  std::vector<double> numbers_;
};

template <class Stamped>
py::bytearray table_of_poses(const std::vector<Stamped>& poses, const SiteGrid& site = {}) {
  Table table;
  for (const Stamped& pose : poses) table.add_row(pose.time, site.in_grid(pose.T_world_body));
  return table.bytes();
}

inline py::bytearray table_of_points(const std::vector<Vec3f>& points, const SiteGrid& site = {}) {
  Table table;
  for (const Vec3f& point : points) table.add_row(site.in_grid(Vec3(point.cast<double>())));
  return table.bytes();
}

/// The rows of a table that comes from Python.
template <std::size_t kColumns>
std::vector<std::array<double, kColumns>> rows_in(std::string_view bytes) {
  std::vector<std::array<double, kColumns>> rows(bytes.size() / sizeof(double) / kColumns);
  if (!rows.empty()) std::memcpy(rows.data(), bytes.data(), rows.size() * sizeof rows[0]);
  return rows;
}

/// Other Python threads run meanwhile, so `work` must touch nothing of Python's.
template <class Work>
auto without_gil(Work work) {
  const py::gil_scoped_release released;
  return work();
}

}  // namespace myotis::python
