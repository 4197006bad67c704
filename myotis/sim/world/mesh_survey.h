#pragma once

#include <optional>
#include <string>

#include "myotis/sim/world/world.h"

namespace myotis {

/// What rays tell of whether a mesh is in metres, upright and roofed. They start on its faces, evenly by area, and go
/// both ways along the normal; the shorter hit is that face's gap.
class MeshSurvey {
 public:
  /// `world` holds `mesh`, and may hold more.
  MeshSurvey(const Mesh& mesh, const World& world);

  /// Each of these gives "cause; cure", or nothing if all seems well.
  std::optional<std::string> doubt_of_unit() const;
  /// A mine with a shaft looks much like a flat one on its side. If a start has already failed, less is enough.
  std::optional<std::string> doubt_of_up_axis(bool start_failed) const;

  /// Whether the passages are too wide for any real place.
  bool is_far_too_large() const;
  /// Whether most level faces have nothing above them and nothing below.
  bool lacks_roof() const;

 private:
  Vec3 size_m_ = Vec3::Zero();
  /// Medians, of all faces and of those that face along y or z. Zero if too few rays hit.
  double gap_m_ = 0;
  double y_gap_m_ = 0;
  double z_gap_m_ = 0;
  double lone_level_share_ = 0;
};

}  // namespace myotis
