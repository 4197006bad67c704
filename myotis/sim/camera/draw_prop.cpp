#include "myotis/sim/camera/draw_prop.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// The pixels that a box may cover, given by the transform to the camera from where it spans -1..1.
PixelRect pixels_around_box(const Eigen::Affine3f& T_camera_box, const Camera& camera) {
  constexpr float kNearestM = 0.02F;
  Eigen::AlignedBox2d box;
  bool in_front = false;
  for (int i = 0; i < 8; ++i) {
    const Vec3f corner = T_camera_box * Vec3f(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
    in_front |= corner.z() > kNearestM;
    box.extend(camera.centre_px + camera.focal_px / std::max(corner.z(), kNearestM) * corner.head<2>().cast<double>());
  }
  box.clamp({Vec2::Zero(), Vec2(camera.width, camera.height)});
  if (!in_front || box.isEmpty()) return {};
  return {box.min().array().floor().cast<int>().matrix(), box.max().array().ceil().cast<int>().matrix()};
}

/// Unlike Eigen's own product, this is inlined.
inline Vec3f times(const Eigen::Matrix3f& matrix, const Vec3f& vector) {
  return matrix.col(0) * vector.x() + matrix.col(1) * vector.y() + matrix.col(2) * vector.z();
}

/// Where a ray enters a part, and the outward normal there in the part's frame.
struct PartEntry {
  float enter_m = 0;
  float leave_m = INFINITY;
  Vec3f normal = Vec3f::Zero();

  PartEntry(ShapePart::Form form, const Vec3f& origin, const Vec3f& direction) {
    const int round_axes = form == ShapePart::Form::kBall ? 3 : form == ShapePart::Form::kCylinder ? 2 : 0;
    if (round_axes > 0) {
      const Vec3f mask(1, 1, round_axes == 3 ? 1 : 0);
      cut_by_ball(origin.cwiseProduct(mask), direction.cwiseProduct(mask));
    }
    for (int axis = round_axes; axis < 3; ++axis) {
      const float middle_m = -origin[axis] / direction[axis];
      const float half_m = std::abs(1 / direction[axis]);
      cut(middle_m - half_m, middle_m + half_m, Vec3f::Unit(axis));
    }
  }

  bool hit() const { return enter_m > 0 && enter_m < leave_m; }

  void cut(float from_m, float to_m, const Vec3f& normal_there) {
    if (from_m > enter_m) {
      enter_m = from_m;
      normal = normal_there;
    }
    leave_m = std::min(leave_m, to_m);
  }

  void cut_by_ball(const Vec3f& origin, const Vec3f& direction) {
    const float middle_m = -origin.dot(direction) / direction.squaredNorm();
    const float inside = 1 - (origin + middle_m * direction).squaredNorm();
    const float half_m = std::sqrt(std::max(inside, 0.0F) / direction.squaredNorm());
    cut(middle_m - half_m, middle_m + half_m, origin + (middle_m - half_m) * direction);
  }
};

/// The rays through a prop's pixels: several to a pixel if it is small, to smooth its edges.
class PropRays {
 public:
  PropRays(const PixelRect& rect, Canvas& canvas)
      : canvas_(canvas), rect_(rect), per_side_(rect.sizes().maxCoeff() < kSmallPx ? 2 : 1) {
    // A flat thing on a rough floor lies a little within it.
    constexpr float kSunkenShare = 0.02F;
    rays_.reserve(static_cast<std::size_t>(rect.volume()) * per_side_ * per_side_);
    for_each_pixel(rect, [&](int x, int y) {
      for (int i = 0; i < per_side_ * per_side_; ++i) {
        const Eigen::Array2f at =
            Eigen::Array2i(x, y).cast<float>() +
            (Eigen::Array2i(i % per_side_, i / per_side_).cast<float>() + 0.5F) / static_cast<float>(per_side_);
        rays_.push_back({canvas.ray_through(at.x(), at.y()), canvas.range_m(y, x) * (1 + kSunkenShare)});
      }
    });
  }

  void meet(const ShapePart& part, const Eigen::Affine3f& T_camera_shape) {
    const Eigen::Affine3f T_camera_part = T_camera_shape * part.T_shape_part;
    const Eigen::Affine3f T_part_camera = T_camera_part.inverse();
    const Vec3f origin = T_part_camera.translation();
    const Eigen::Matrix3f to_part = T_part_camera.linear();
    for_each_pixel(pixels_around_box(T_camera_part, canvas_.camera).intersection(rect_), [&](int x, int y) {
      for (Ray& ray : rays_of(x, y)) {
        const PartEntry entry(part.form, origin, times(to_part, ray.direction));
        if (!entry.hit() || entry.enter_m >= ray.range_m) continue;
        const Vec3f normal = times(to_part.transpose(), entry.normal);
        ray = {ray.direction, entry.enter_m, std::abs(normal.dot(ray.direction)) / normal.norm(), &part.paint};
      }
    });
  }

  void meet(const World& mesh, const PaintedShape& paints, const Eigen::Affine3f& T_shape_camera) {
    for (std::size_t first = 0; first < rays_.size(); first += RayPacket::kSize) {
      const auto ray_at = [&](int lane) -> Ray& { return rays_[std::min(first + lane, rays_.size() - 1)]; };
      RayPacket packet;
      for (int lane = 0; lane < RayPacket::kSize; ++lane) {
        const Vec3f direction = T_shape_camera.linear() * ray_at(lane).direction;
        for (int i = 0; i < 3; ++i) packet.origin[i][lane] = T_shape_camera.translation()[i];
        for (int i = 0; i < 3; ++i) packet.direction[i][lane] = direction[i];
        packet.range_m[lane] = ray_at(lane).range_m;
      }
      mesh.cast(packet);
      for (int lane = 0; lane < RayPacket::kSize; ++lane) {
        if (packet.incidence[lane] < 0) continue;
        Ray& ray = ray_at(lane);
        ray = {ray.direction, packet.range_m[lane], packet.incidence[lane],
               &paints.paint_near(T_shape_camera * (packet.range_m[lane] * ray.direction))};
      }
    }
  }

  /// Mixes what the rays hit into the canvas, and gives the box around it.
  Eigen::AlignedBox2d shade() {
    const float weight = 1.0F / static_cast<float>(per_side_ * per_side_);
    const Vec2 half_ray_px = Vec2::Constant(0.5 / per_side_);
    Eigen::AlignedBox2d box;
    for_each_pixel(rect_, [&](int x, int y) {
      const LinearRgb behind(canvas_.light[0](y, x), canvas_.light[1](y, x), canvas_.light[2](y, x));
      LinearRgb light = behind;
      for (int i = -1; const Ray& ray : rays_of(x, y)) {
        ++i;
        if (ray.paint == nullptr) continue;
        const float lamps = lamp_light(ray.range_m, ray.incidence, ray.direction.z());
        light += weight * (lamps * ray.paint->albedo + ray.paint->glow - behind);
        canvas_.range_m(y, x) = std::min(canvas_.range_m(y, x), ray.range_m);
        const Vec2 corner = Vec2(x, y) + Eigen::Vector2i(i % per_side_, i / per_side_).cast<double>() / per_side_;
        box.extend(Eigen::AlignedBox2d(corner, corner + 2 * half_ray_px));
      }
      for (int i = 0; i < 3; ++i) canvas_.light[i](y, x) = light[i];
    });
    return box;
  }

 private:
  static constexpr int kSmallPx = 56;

  struct Ray {
    Vec3f direction;
    float range_m = 0;
    float incidence = 0;
    /// Null until it hits the prop.
    const SurfacePaint* paint = nullptr;
  };

  template <class Visit>
  static void for_each_pixel(const PixelRect& rect, const Visit& visit) {
    for (int y = rect.min().y(); y < rect.max().y(); ++y) {
      for (int x = rect.min().x(); x < rect.max().x(); ++x) visit(x, y);
    }
  }

  std::span<Ray> rays_of(int x, int y) {
    const std::size_t count = static_cast<std::size_t>(per_side_) * per_side_;
    return {&rays_[count * ((y - rect_.min().y()) * rect_.sizes().x() + x - rect_.min().x())], count};
  }

  Canvas& canvas_;
  PixelRect rect_;
  int per_side_;
  std::vector<Ray> rays_;
};

Eigen::Affine3f camera_from_shape(const Prop& prop, const Canvas& canvas) {
  return Eigen::Affine3f((canvas.T_world_camera.inverse() * prop.T_world_shape).matrix().cast<float>());
}

}  // namespace

PixelRect pixels_around(const Prop& prop, const Canvas& canvas) {
  if ((prop.centre() - canvas.T_world_camera.translation()).norm() > Canvas::kReachM) return {};
  Eigen::Affine3f T_camera_box = camera_from_shape(prop, canvas);
  T_camera_box.translate(prop.extent.center().cast<float>()).scale(prop.extent.sizes().cast<float>() / 2);
  return pixels_around_box(T_camera_box, canvas.camera);
}

Eigen::AlignedBox2d draw_prop(const Prop& prop, Canvas& canvas) {
  const PixelRect rect = pixels_around(prop, canvas);
  if (rect.isEmpty()) return {};
  const Eigen::Affine3f T_camera_shape = camera_from_shape(prop, canvas);
  PropRays rays(rect, canvas);
  if (prop.mesh) {
    rays.meet(*prop.mesh, prop.shape, T_camera_shape.inverse());
  } else {
    for (const ShapePart& part : prop.shape.parts) rays.meet(part, T_camera_shape);
  }
  return rays.shade();
}

}  // namespace myotis
