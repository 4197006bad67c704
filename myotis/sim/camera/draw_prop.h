#pragma once

#include "myotis/sim/camera/canvas.h"
#include "myotis/sim/camera/prop.h"

namespace myotis {

/// The pixels that `prop` may cover; empty if it is out of view.
PixelRect pixels_around(const Prop& prop, const Canvas& canvas);

/// Draws `prop` where it is nearer than what `canvas` holds. Gives the box around that, which may be empty.
Eigen::AlignedBox2d draw_prop(const Prop& prop, Canvas& canvas);

}  // namespace myotis
