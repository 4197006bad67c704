#include "myotis/sim/camera/shape.h"

#include <algorithm>

namespace myotis {

void PaintedShape::add(ShapePart::Form form, const Vec3f& centre, const Vec3f& size, const SurfacePaint& paint) {
  Eigen::Affine3f T_shape_part = Eigen::Affine3f::Identity();
  T_shape_part.linear().diagonal() = size / 2;
  T_shape_part.translation() = centre;
  parts.push_back({form, T_shape_part, paint});
}

void PaintedShape::add_rod(const Vec3f& from, const Vec3f& to, float thickness_m, const SurfacePaint& paint) {
  add(ShapePart::Form::kCylinder, (from + to) / 2, Vec3f::Ones(), paint);
  const Vec3f along = (to - from) / 2;
  const Vec3f across = thickness_m / 2 * along.unitOrthogonal();
  parts.back().T_shape_part.linear() << across, along.normalized().cross(across), along;
}

Box PaintedShape::extent() const {
  Box box;
  for (const auto& [form, T_shape_part, paint] : parts) {
    const Mat3 axes = T_shape_part.linear().cast<double>();
    Vec3 reach = axes.cwiseAbs().rowwise().sum();
    if (form == ShapePart::Form::kBall) reach = axes.rowwise().norm();
    if (form == ShapePart::Form::kCylinder) reach = axes.leftCols<2>().rowwise().norm() + axes.col(2).cwiseAbs();
    const Vec3 centre = T_shape_part.translation().cast<double>();
    box.extend(Box(centre - reach, centre + reach));
  }
  return box;
}

const SurfacePaint& PaintedShape::paint_near(const Vec3f& point) const {
  const auto gap_m = [&](const ShapePart& part) {
    const Vec3f offset = point - part.T_shape_part.translation();
    const Vec3f half_size = part.T_shape_part.linear().colwise().norm();
    const Vec3f along_axes = (part.T_shape_part.linear().transpose() * offset).cwiseQuotient(half_size);
    return std::abs((along_axes.cwiseAbs() - half_size).maxCoeff());
  };
  return std::ranges::min_element(parts, {}, gap_m)->paint;
}

}  // namespace myotis
