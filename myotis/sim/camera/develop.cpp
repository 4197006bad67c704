#include "myotis/sim/camera/develop.h"

#include <algorithm>
#include <cmath>

#include "myotis/sim/world/surroundings.h"

namespace myotis {
namespace {

/// So many pixels of a row share one motion.
constexpr int kBlurRunPx = 16;
using BlurRun = Eigen::Array<float, kBlurRunPx, 1>;

BlurRun run_at(const Canvas::Plane& plane, int x, int y) {
  const auto last_x = static_cast<int>(plane.cols()) - 1;
  const float* row = &plane(std::clamp(y, 0, static_cast<int>(plane.rows()) - 1), 0);
  if (x >= 0 && x + kBlurRunPx - 1 <= last_x) return Eigen::Map<const BlurRun>(row + x);
  BlurRun run;
  for (int i = 0; i < kBlurRunPx; ++i) run[i] = row[std::clamp(x + i, 0, last_x)];
  return run;
}

/// A third of the way that the image at a pixel moves.
Eigen::Vector2i blur_step_px(const Canvas& canvas, const Pose& T_opened_closed, int x, int y) {
  constexpr double kLongestPx = 8;
  const Vec3 ray = canvas.camera.unproject(Vec2(x, y));
  const Vec3 moved = T_opened_closed * (std::max(canvas.range_m(y, x), 0.1F) * ray.normalized());
  const Vec2 step = canvas.camera.focal_px / 3 * (moved.head<2>() / std::max(moved.z(), 0.01) - ray.head<2>());
  return (step.array().max(-kLongestPx).min(kLongestPx) + (kLongestPx + 0.5)).cast<int>() -
         static_cast<int>(kLongestPx);
}

}  // namespace

void add_haze(const Haze& haze, Canvas& canvas) {
  constexpr float kHazeAlbedo = 0.3F;
  const Vec3f eye = canvas.T_world_camera.translation().cast<float>();
  if (haze.extent.exteriorDistance(eye.cast<double>()) > Canvas::kReachM) return;
  const Eigen::Matrix3f R_world_camera = canvas.T_world_camera.linear().cast<float>();
  constexpr int kSide = Canvas::kBlockPx;
  for (int y = 0; y < canvas.range_m.rows(); y += kSide) {
    for (int x = 0; x < canvas.range_m.cols(); x += kSide) {
      const Vec3f ray = canvas.ray_through(static_cast<float>(x) + kSide / 2.0F, static_cast<float>(y) + kSide / 2.0F);
      const BoxCrossing crossing(haze.extent, eye, R_world_camera * ray, Canvas::kReachM);
      if (crossing.length_m() <= 0) continue;
      const Eigen::Array<float, kSide, kSide, Eigen::RowMajor> clear =
          ((crossing.enter_m - canvas.range_m.block<kSide, kSide>(y, x).min(crossing.leave_m)).min(0) / haze.length_m)
              .exp();
      const float glow = kHazeAlbedo * lamp_light(crossing.enter_m + haze.length_m, 1.0F, ray.z());
      for (Canvas::Plane& plane : canvas.light) {
        plane.block<kSide, kSide>(y, x) = glow + clear * (plane.block<kSide, kSide>(y, x) - glow);
      }
    }
  }
}

ImageSensor::ImageSensor(Random random) : random_(random), noise_(4096) {
  for (float& value : noise_) value = static_cast<float>(random_.normal());
}

RgbImage ImageSensor::develop(const Canvas& canvas, const Pose& T_opened_closed) {
  // After a gamma of 2, shot noise is alike at every brightness.
  constexpr float kNoiseLevels = 3;
  const int width = canvas.camera.width;
  RgbImage image{width, canvas.camera.height};
  image.bytes.resize(std::size_t{3} * width * image.height);
  std::vector<Eigen::Vector2i> steps(width / kBlurRunPx + 1);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < width; x += kBlurRunPx) {
      const int count = std::min(kBlurRunPx, width - x);
      Eigen::Vector2i& step = steps[x / kBlurRunPx];
      if (y % Canvas::kBlockPx == 0) step = blur_step_px(canvas, T_opened_closed, x + count / 2, y);
      std::uint8_t* out = &image.bytes[3 * (static_cast<std::size_t>(y) * width + x)];
      for (int channel = 0; channel < 3; ++channel) {
        const Canvas::Plane& plane = canvas.light[channel];
        const BlurRun light =
            run_at(plane, x - step.x(), y - step.y()) + run_at(plane, x, y) + run_at(plane, x + step.x(), y + step.y());
        const Eigen::Map<const BlurRun> noise(&noise_[random_.index(noise_.size() - kBlurRunPx)]);
        const Eigen::Array<int, kBlurRunPx, 1> levels =
            (255 * (light.max(0) * (1.0F / 3)).sqrt() + kNoiseLevels * noise + 0.5F).max(0).min(255).cast<int>();
        for (int i = 0; i < count; ++i) out[3 * i + channel] = static_cast<std::uint8_t>(levels[i]);
      }
    }
  }
  return image;
}

}  // namespace myotis
