#include <array>
#include <cmath>

#include "myotis/sim/camera/shape.h"

namespace myotis {
namespace clutter_looks {
namespace {

using enum ShapePart::Form;

float between(Random& random, double low, double high) { return static_cast<float>(random.uniform(low, high)); }

/// Some are near the artifacts' own colours, so that colour alone does not tell them apart.
SurfacePaint worn_paint(Random& random) {
  constexpr std::array<std::array<float, 3>, 9> kColours{{{0.3F, 0.1F, 0.05F},
                                                          {0.4F, 0.08F, 0.05F},
                                                          {0.65F, 0.3F, 0.04F},
                                                          {0.6F, 0.5F, 0.06F},
                                                          {0.06F, 0.25F, 0.08F},
                                                          {0.08F, 0.18F, 0.32F},
                                                          {0.55F, 0.54F, 0.48F},
                                                          {0.2F, 0.2F, 0.21F},
                                                          {0.03F, 0.03F, 0.03F}}};
  return {between(random, 0.6, 1.1) * LinearRgb(kColours.at(random.index(kColours.size())).data())};
}

SurfacePaint timber(Random& random) { return {between(random, 0.5, 1.3) * LinearRgb(0.36F, 0.23F, 0.11F)}; }

void stones(PaintedShape& shape, Random& random) {
  for (std::size_t left = 1 + random.index(4); left > 0; --left) {
    const Vec3f size{between(random, 0.1, 0.45), between(random, 0.1, 0.45), between(random, 0.08, 0.25)};
    shape.add(kBall, {between(random, -0.3, 0.3), between(random, -0.3, 0.3), size.z() / 4}, size,
              {between(random, 0.1, 0.5) * LinearRgb(1, 0.93F, 0.8F)});
  }
}

void planks(PaintedShape& shape, Random& random) {
  for (std::size_t left = 1 + random.index(3); left > 0; --left) {
    const Vec3f centre{between(random, -0.2, 0.2), between(random, -0.25, 0.25), between(random, 0.02, 0.06)};
    const Vec3f size{between(random, 0.5, 1.3), 0.14F, 0.04F};
    shape.add(kBox, centre, size, timber(random));
  }
}

void crate(PaintedShape& shape, Random& random) {
  const Vec3f size{between(random, 0.25, 0.6), between(random, 0.2, 0.4), between(random, 0.12, 0.35)};
  shape.add(kBox, {0, 0, size.z() / 2}, size, random.chance(0.5) ? timber(random) : worn_paint(random));
  shape.add(kBox, {0, 0, size.z() / 2}, {0.04F, size.y() + 0.01F, size.z() + 0.01F}, worn_paint(random));
}

void bucket(PaintedShape& shape, Random& random) {
  const float width_m = between(random, 0.2, 0.34);
  const float height_m = width_m * between(random, 0.8, 1.15);
  shape.add(kCylinder, {0, 0, height_m / 2}, {width_m, width_m, height_m}, worn_paint(random));
  shape.add(kCylinder, {0, 0, height_m}, {0.88F * width_m, 0.88F * width_m, 0.005F}, {LinearRgb::Constant(0.03F)});
}

void pipe(PaintedShape& shape, Random& random) {
  const float thickness_m = between(random, 0.05, 0.16);
  const float half_m = between(random, 0.45, 0.9);
  shape.add_rod({-half_m, 0, thickness_m / 2}, {half_m, 0, thickness_m / 2}, thickness_m, worn_paint(random));
}

void cable(PaintedShape& shape, Random& random) {
  const SurfacePaint paint = worn_paint(random);
  Vec3f from(-0.7F, 0, 0.02F);
  for (int bend = 0; bend < 6; ++bend) {
    const Vec3f to = from + Vec3f(0.24F, between(random, -0.18, 0.18), 0);
    shape.add_rod(from, to, 0.025F, paint);
    from = to;
  }
}

void sign(PaintedShape& shape, Random& random) {
  shape.add_rod({0, 0, 0}, {0, 0, 0.4F}, 0.03F, timber(random));
  shape.add(kBox, {0.02F, 0, 0.38F}, {0.01F, between(random, 0.2, 0.35), 0.18F}, worn_paint(random));
}

void lantern(PaintedShape& shape, Random& random) {
  shape.add(kCylinder, {0, 0, 0.06F}, {0.1F, 0.1F, 0.12F}, worn_paint(random));
  shape.add(kBall, {0, 0, 0.16F}, {0.09F, 0.09F, 0.11F}, {.glow = {1.5F, between(random, 0.6, 1.2), 0.3F}});
}

}  // namespace
}  // namespace clutter_looks

PaintedShape clutter_shape(Random& random) {
  using namespace clutter_looks;
  constexpr std::array kMakers{stones, stones, stones, planks, crate, crate,
                               bucket, bucket, pipe,   cable,  sign,  lantern};
  PaintedShape shape;
  kMakers.at(random.index(kMakers.size()))(shape, random);
  return shape;
}

}  // namespace myotis
