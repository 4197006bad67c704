#pragma once

#include <span>

#include "myotis/sim/camera/canvas.h"
#include "myotis/sim/camera/materials.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// Fills `canvas` with the world's lit surfaces. Rays go to the corners of each block of pixels, and to every pixel
/// only where the corners' ranges differ or the block touches one of `exact`.
void draw_rock(const World& world, const Materials& materials, std::span<const PixelRect> exact, Canvas& canvas);

}  // namespace myotis
