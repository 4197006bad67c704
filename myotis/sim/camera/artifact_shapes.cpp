#include <array>
#include <cmath>

#include "myotis/sim/camera/shape.h"

namespace myotis {
namespace artifact_looks {
namespace {

using enum ShapePart::Form;

SurfacePaint matt(float red, float green, float blue) { return {{red, green, blue}}; }
SurfacePaint grey(float albedo) { return matt(albedo, albedo, albedo); }
SurfacePaint lit(float red, float green, float blue) { return {LinearRgb::Constant(0.1F), {red, green, blue}}; }

/// Sits with its legs along -y, in a yellow jacket with reflective tape.
PaintedShape survivor() {
  const SurfacePaint jacket = matt(0.55F, 0.7F, 0.04F);
  const SurfacePaint trousers = matt(0.05F, 0.06F, 0.09F);
  const SurfacePaint skin = matt(0.55F, 0.33F, 0.22F);
  const SurfacePaint tape = grey(3);
  PaintedShape shape;
  shape.add(kCylinder, {0, 0.35F, 0.28F}, {0.42F, 0.27F, 0.4F}, jacket);
  shape.add(kBall, {0, 0.35F, 0.48F}, {0.48F, 0.27F, 0.18F}, jacket);
  for (const float z : {0.18F, 0.3F}) shape.add(kCylinder, {0, 0.35F, z}, {0.43F, 0.28F, 0.045F}, tape);
  shape.add(kCylinder, {0, 0.34F, 0.05F}, {0.42F, 0.3F, 0.1F}, trousers);
  shape.add(kBall, {0, 0.33F, 0.64F}, {0.16F, 0.18F, 0.2F}, skin);
  shape.add(kBall, {0, 0.355F, 0.675F}, {0.17F, 0.18F, 0.15F}, matt(0.04F, 0.03F, 0.02F));
  for (const float side : {-1.0F, 1.0F}) {
    shape.add_rod({side * 0.22F, 0.35F, 0.49F}, {side * 0.32F, 0.25F, 0.1F}, 0.1F, jacket);
    shape.add_rod({side * 0.289F, 0.281F, 0.22F}, {side * 0.299F, 0.271F, 0.18F}, 0.11F, tape);
    shape.add(kBall, {side * 0.33F, 0.22F, 0.05F}, {0.08F, 0.12F, 0.1F}, skin);
    shape.add_rod({side * 0.11F, 0.25F, 0.08F}, {side * 0.2F, -0.41F, 0.08F}, 0.15F, trousers);
    shape.add(kBall, {side * 0.2F, -0.44F, 0.12F}, {0.11F, 0.12F, 0.24F}, matt(0.25F, 0.14F, 0.05F));
  }
  return shape;
}

PaintedShape backpack() {
  const SurfacePaint cloth = matt(0.55F, 0.03F, 0.04F);
  PaintedShape shape;
  shape.add(kCylinder, {0, 0.01F, 0.16F}, {0.32F, 0.2F, 0.32F}, cloth);
  shape.add(kBall, {0, 0.01F, 0.32F}, {0.32F, 0.2F, 0.3F}, cloth);
  shape.add(kBall, {0, -0.07F, 0.14F}, {0.25F, 0.14F, 0.26F}, matt(0.45F, 0.025F, 0.035F));
  shape.add(kBox, {0, -0.115F, 0.19F}, {0.15F, 0.04F, 0.008F}, grey(0.03F));
  shape.add(kBox, {0, -0.085F, 0.33F}, {0.06F, 0.02F, 0.03F}, matt(0.4F, 0.45F, 0.6F));
  shape.add(kBall, {0, 0.07F, 0.22F}, {0.28F, 0.11F, 0.42F}, matt(0.05F, 0.05F, 0.07F));
  for (const float x : {-0.07F, 0.07F}) shape.add_rod({x, 0.1F, 0.4F}, {1.5F * x, 0.12F, 0.04F}, 0.035F, grey(0.02F));
  return shape;
}

/// Lies on its back and plays a film.
PaintedShape cellphone() {
  PaintedShape shape;
  shape.add(kBox, {0, 0, 0.004F}, {0.08F, 0.16F, 0.008F}, grey(0.02F));
  shape.add(kBox, {0, 0.035F, 0.009F}, {0.07F, 0.075F, 0.002F}, lit(0.15F, 0.6F, 0.9F));
  shape.add(kBox, {0, -0.02F, 0.009F}, {0.07F, 0.035F, 0.002F}, lit(0.8F, 0.85F, 0.9F));
  shape.add(kBox, {0, -0.055F, 0.009F}, {0.07F, 0.035F, 0.002F}, lit(0.2F, 0.7F, 0.35F));
  return shape;
}

PaintedShape drill() {
  const SurfacePaint casing = matt(0.75F, 0.16F, 0.02F);
  PaintedShape shape;
  shape.add(kBox, {0, 0.03F, 0.02F}, {0.08F, 0.115F, 0.04F}, grey(0.02F));
  shape.add(kBox, {0, 0.03F, 0.052F}, {0.074F, 0.1F, 0.025F}, casing);
  shape.add_rod({0, 0.055F, 0.06F}, {0, 0.035F, 0.19F}, 0.048F, casing);
  shape.add_rod({0, 0.1F, 0.215F}, {0, -0.04F, 0.215F}, 0.07F, casing);
  shape.add_rod({0, -0.04F, 0.215F}, {0, -0.085F, 0.215F}, 0.05F, grey(0.025F));
  shape.add_rod({0, -0.085F, 0.215F}, {0, -0.11F, 0.215F}, 0.028F, grey(0.7F));
  shape.add(kBox, {0, 0.04F, 0.22F}, {0.073F, 0.05F, 0.014F}, grey(0.03F));
  return shape;
}

PaintedShape extinguisher() {
  const SurfacePaint steel = matt(0.6F, 0.025F, 0.02F);
  PaintedShape shape;
  shape.add(kCylinder, {-0.03F, 0, 0.155F}, {0.116F, 0.116F, 0.31F}, steel);
  shape.add(kBall, {-0.03F, 0, 0.31F}, {0.116F, 0.116F, 0.1F}, steel);
  shape.add(kCylinder, {-0.03F, -0.006F, 0.2F}, {0.116F, 0.108F, 0.09F}, matt(0.75F, 0.72F, 0.6F));
  shape.add_rod({-0.03F, 0, 0.35F}, {-0.03F, 0, 0.405F}, 0.032F, grey(0.4F));
  shape.add_rod({-0.01F, 0, 0.4F}, {-0.095F, 0, 0.42F}, 0.018F, grey(0.03F));
  shape.add_rod({-0.02F, 0, 0.385F}, {0.06F, 0, 0.35F}, 0.02F, grey(0.02F));
  shape.add_rod({0.06F, 0, 0.355F}, {0.085F, 0, 0.1F}, 0.022F, grey(0.02F));
  return shape;
}

/// White, with a black band and a burning headlamp.
PaintedShape helmet() {
  PaintedShape shape;
  shape.add(kBall, {-0.018F, 0, 0.085F}, {0.24F, 0.19F, 0.17F}, grey(0.85F));
  shape.add(kCylinder, {-0.018F, 0, 0.035F}, {0.245F, 0.192F, 0.07F}, grey(0.8F));
  shape.add(kCylinder, {-0.018F, 0, 0.072F}, {0.252F, 0.198F, 0.026F}, grey(0.02F));
  shape.add(kBall, {-0.018F, 0, 0.085F}, {0.254F, 0.07F, 0.17F}, grey(0.02F));
  shape.add(kBox, {-0.018F, 0, 0.125F}, {0.025F, 0.15F, 0.05F}, grey(0.02F));
  shape.add(kBall, {0.118F, 0, 0.085F}, {0.054F, 0.06F, 0.055F}, lit(3, 3, 3));
  return shape;
}

/// A blue hank, tied round its middle.
PaintedShape rope() {
  constexpr int kStrands = 7;
  PaintedShape shape;
  for (int i = 0; i < kStrands; ++i) {
    const float angle = 2 * static_cast<float>(kPi * i / kStrands);
    const SurfacePaint fibre = i % 2 == 0 ? matt(0.02F, 0.14F, 0.6F) : matt(0.015F, 0.08F, 0.38F);
    const Vec3f spread(0, 0.072F * std::cos(angle), 0.032F * std::sin(angle));
    const Vec3f middle(0, 0, 0.05F);
    for (const float side : {-1.0F, 1.0F}) {
      const Vec3f widest = middle + spread + Vec3f(side * 0.18F, 0, 0);
      shape.add_rod(middle + spread / 2, widest, 0.034F, fibre);
      shape.add_rod(widest, middle + spread / 4 + Vec3f(side * 0.25F, 0, 0), 0.034F, fibre);
    }
  }
  shape.add(kBall, {0, 0, 0.05F}, {0.1F, 0.13F, 0.1F}, matt(0.03F, 0.2F, 0.7F));
  return shape;
}

/// A white diffuser with square louvres, one within the other.
PaintedShape vent() {
  constexpr int kSquares = 9;
  PaintedShape shape;
  shape.add(kBox, {0, 0, 0.07F}, {0.6F, 0.6F, 0.14F}, matt(0.72F, 0.76F, 0.8F));
  for (int i = 1; i < kSquares; ++i) {
    const auto step = static_cast<float>(i);
    const float side_m = 0.55F - 0.058F * step + (i % 2 == 0 ? 0.02F : 0);
    shape.add(kBox, {0, 0, 0.14F}, {side_m, side_m, 0.002F * step},
              i % 2 == 0 ? matt(0.72F, 0.76F, 0.8F) : grey(0.14F));
  }
  return shape;
}

/// Dark, with a violet light in each face.
PaintedShape cube() {
  PaintedShape shape;
  shape.add(kBox, {0, 0, 0.1F}, Vec3f::Constant(0.196F), grey(0.06F));
  for (int axis = 0; axis < 3; ++axis) {
    shape.add(kBox, {0, 0, 0.1F}, Vec3f::Constant(0.14F) + 0.06F * Vec3f::Unit(axis), lit(0.4F, 0.08F, 0.55F));
  }
  return shape;
}

}  // namespace
}  // namespace artifact_looks

PaintedShape artifact_shape(ArtifactClass kind) {
  using namespace artifact_looks;
  constexpr std::array<PaintedShape (*)(), kArtifactClassCount> kMakers{
      survivor, backpack, cellphone, drill, extinguisher, helmet, rope, vent, cube};
  return kMakers.at(static_cast<std::size_t>(kind))();
}

}  // namespace myotis
