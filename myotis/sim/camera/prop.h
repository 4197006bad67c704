#pragma once

#include <memory>

#include "myotis/sim/camera/shape.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// A thing that cameras see in front of the rock.
struct Prop {
  Prop(PaintedShape painted, const Pose& pose) : shape(std::move(painted)), T_world_shape(pose) {}

  PaintedShape shape;
  Pose T_world_shape;
  Box extent = shape.extent();
  /// If given, this is seen, in the shape's frame, and the shape only lends its paints.
  std::shared_ptr<const World> mesh;
  /// Clutter makes way only for what stays in its place.
  bool at_rest = true;

  Vec3 centre() const { return T_world_shape * extent.center(); }
};

}  // namespace myotis
