#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "myotis/io/geometry/floating_origin.h"

namespace myotis {

/// Points as a file or a message holds them, NaNs included.
struct PointCloud {
  enum class Field { kX, kY, kZ, kIntensity, kTime };

  /// Nothing for a field that we have no use for.
  static std::optional<Field> field_named(std::string_view name) {
    static constexpr std::array<std::string_view, 6> kTimeNames{"t",           "time",       "timestamp",
                                                                "offset_time", "time_stamp", "timestamps"};
    if (name == "x" || name == "y" || name == "z") return static_cast<Field>(name[0] - 'x');
    if (name == "intensity" || name == "scalar_intensity") return Field::kIntensity;
    if (std::ranges::count(kTimeNames, name) > 0) return Field::kTime;
    return std::nullopt;
  }

  /// Makes room for the point if need be. Positions count from `origin`, if there is one.
  void set(std::size_t point, Field field, double value, FloatingOrigin* origin = nullptr) {
    if (point >= positions.size()) positions.resize(point + 1, Vec3f::Zero());
    if (field <= Field::kZ) {
      const int axis = static_cast<int>(field);
      positions[point][axis] = static_cast<float>(origin != nullptr ? origin->offset(axis, value) : value);
      return;
    }
    std::vector<double>& column = field == Field::kTime ? times : intensities;
    if (point >= column.size()) column.resize(positions.size());
    column[point] = value;
  }

  std::vector<Vec3f> positions;
  /// Each has a value for every point, or is empty. The times have the unit and origin that their writer chose.
  std::vector<double> intensities;
  std::vector<double> times;
};

}  // namespace myotis
