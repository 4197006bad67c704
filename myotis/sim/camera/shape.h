#pragma once

#include <vector>

#include "myotis/core/artifact_class.h"
#include "myotis/core/random.h"

namespace myotis {

/// Red, green and blue, in proportion to the light.
using LinearRgb = Eigen::Array3f;

struct SurfacePaint {
  /// The share of the lamps' light that comes back; above 1 for reflective tape.
  LinearRgb albedo = LinearRgb::Zero();
  /// Its own light.
  LinearRgb glow = LinearRgb::Zero();
};

/// A solid that spans -1..1 on each axis of its own frame. A cylinder's axis is z.
struct ShapePart {
  enum class Form { kBox, kBall, kCylinder };

  Form form = Form::kBox;
  Eigen::Affine3f T_shape_part;
  SurfacePaint paint;
};

/// What a thing looks like. It stands on z = 0, around the origin.
struct PaintedShape {
  std::vector<ShapePart> parts;

  void add(ShapePart::Form form, const Vec3f& centre, const Vec3f& size, const SurfacePaint& paint);
  void add_rod(const Vec3f& from, const Vec3f& to, float thickness_m, const SurfacePaint& paint);
  Box extent() const;
  /// Of the part whose surface is nearest.
  const SurfacePaint& paint_near(const Vec3f& point) const;
};

/// It fits within size_of(kind).
PaintedShape artifact_shape(ArtifactClass kind);

/// Something that people leave underground, and that is not an artifact, in any colour and size.
PaintedShape clutter_shape(Random& random);

}  // namespace myotis
