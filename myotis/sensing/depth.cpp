#include "myotis/sensing/depth.h"

#include <algorithm>
#include <cmath>

#include "myotis/sensing/airframe_mask.h"
#include "myotis/sensing/range_image.h"

namespace myotis {
namespace {

/// A pixel is ragged when it is off the line through its neighbours by this share of its depth.
constexpr float kRaggedDepthShare = 0.1F;
constexpr double kFoggyPixelShare = 0.4;
constexpr int kLeastFogSamples = 30;
/// Fog that is seen from outside has no returns this near. Inside, at least this share of ragged pixels has.
constexpr float kFogAtLensM = 0.5F;
constexpr double kFogAtLensShare = 0.01;

}  // namespace

std::vector<Vec3f> depth_points(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body,
                                int stride) {
  if (!fits_camera(image, camera)) return {};
  const Camera& lens = camera.camera;
  const Pose T_world_camera = T_world_body * lens.T_body_camera;
  const Vec3f origin = T_world_camera.translation().cast<float>();
  const Vec3f per_column = (T_world_camera.linear().col(0) / lens.focal_px).cast<float>();
  stride = std::max(stride, 1);
  std::vector<Vec3f> points;
  points.reserve(image.depth_m.size() / stride / stride);
  for (int row = stride / 2; row < lens.height; row += stride) {
    const Vec3f first_ray = (T_world_camera.linear() * lens.unproject({0.5, row + 0.5})).cast<float>();
    for (int column = stride / 2; column < lens.width; column += stride) {
      const float depth_m = image.depth_m[row * lens.width + column];
      if (is_valid_depth(depth_m, camera))
        points.emplace_back(origin + depth_m * (first_ray + static_cast<float>(column) * per_column));
    }
  }
  return points;
}

void mask_airframe(DepthImage& image, const DepthCamera& camera, AirframeMask& mask) {
  if (!fits_camera(image, camera)) return;
  const Camera& lens = camera.camera;
  std::vector<float> ranges_m;
  ranges_m.reserve(image.depth_m.size());
  for (int row = 0; row < lens.height; ++row) {
    for (int column = 0; column < lens.width; ++column) {
      const float depth_m = image.depth_m[ranges_m.size()];
      const auto ray_length = static_cast<float>(lens.unproject({column + 0.5, row + 0.5}).norm());
      ranges_m.push_back(is_valid_depth(depth_m, camera) ? depth_m * ray_length : 0);
    }
  }
  for (const int pixel : mask.own_returns(ranges_m, lens.width, lens.focal_px)) image.depth_m[pixel] = kOwnDepth;
}

bool depth_in_fog(const DepthImage& image, const DepthCamera& camera) {
  if (!fits_camera(image, camera)) return false;
  const Camera& lens = camera.camera;
  int samples = 0;
  int ragged = 0;
  int at_lens = 0;
  for (int row = 0; row < lens.height; row += 1 + lens.height / 32) {
    for (int column = 1; column + 1 < lens.width; column += std::max(3, lens.width / 32)) {
      const float* depths = &image.depth_m[row * lens.width + column];
      if (!std::all_of(depths - 1, depths + 2, [&](float depth_m) { return is_valid_depth(depth_m, camera); }))
        continue;
      ++samples;
      if (std::abs(range_between_m(depths[-1], depths[1]) - depths[0]) < kRaggedDepthShare * depths[0]) continue;
      ++ragged;
      if (std::min({depths[-1], depths[0], depths[1]}) < kFogAtLensM) ++at_lens;
    }
  }
  return samples >= kLeastFogSamples && ragged > kFoggyPixelShare * samples && at_lens > kFogAtLensShare * ragged;
}

}  // namespace myotis
