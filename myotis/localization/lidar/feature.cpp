#include "myotis/localization/lidar/feature.h"

#include "myotis/registration/principal_axes.h"

namespace myotis {
namespace {

constexpr float kLeastFeaturePoints = 6;
/// A direction is thin if the points spread by less than this share of the next wider one.
constexpr double kThinShare = 0.3;
/// A level line is most likely the trace of one ring, which moves along with the LiDAR.
constexpr double kLeastEdgeSlope = 0.7;

Vec3f cycled(const Vec3f& vector) { return {vector.y(), vector.z(), vector.x()}; }

}  // namespace

void PointMoments::add(const Vec3f& point) {
  count += 1;
  sum += point;
  squares += point.cwiseAbs2();
  products += point.cwiseProduct(cycled(point));
}

void PointMoments::add(const PointMoments& other, const Vec3f& shift) {
  const Vec3f moved_sum = other.sum + other.count * shift;
  count += other.count;
  sum += moved_sum;
  squares += other.squares + shift.cwiseProduct(other.sum + moved_sum);
  products += other.products + other.sum.cwiseProduct(cycled(shift)) + shift.cwiseProduct(cycled(moved_sum));
}

Feature feature_of(const PointMoments& moments, const Vec3& origin, double least_sigma_m) {
  if (moments.count < kLeastFeaturePoints) return {};
  const double count = moments.count;
  const Vec3 mean = moments.sum.cast<double>() / count;
  const Vec3 squares = moments.squares.cast<double>() / count;
  const Vec3 products = moments.products.cast<double>() / count;
  const Mat3 second{{squares.x(), products.x(), products.z()},
                    {products.x(), squares.y(), products.y()},
                    {products.z(), products.y(), squares.z()}};
  const PrincipalAxes spread = principal_axes(second - mean * mean.transpose());
  const Vec3 variances = spread.values.cwiseMax(1e-8);
  const auto is_wide = [&](int axis) { return variances[axis] > square(least_sigma_m); };
  const auto is_thin = [&](int axis) { return variances[axis] < square(kThinShare) * variances[axis + 1]; };

  Feature feature{.centre = origin + mean};
  if (is_wide(1)) {
    feature.shape = is_thin(0) ? Feature::Shape::kPlane : Feature::Shape::kBlob;
  } else if (is_wide(2) && is_thin(1) && std::abs(spread.axes(2, 2)) > kLeastEdgeSlope) {
    feature.shape = Feature::Shape::kEdge;
  }
  for (int axis = 0; axis < static_cast<int>(feature.side_count()); ++axis) {
    // Few points lie closer to their own fit than the next point will.
    feature.sides[axis] = {.normal = spread.axes.col(axis).cast<float>(),
                           .variance = static_cast<float>(variances[axis] * (count + 3) / (count - 3))};
  }
  return feature;
}

}  // namespace myotis
