#include "myotis/sim/camera/draw_rock.h"

#include <algorithm>

namespace myotis {
namespace {

class RockPainter {
 public:
  RockPainter(const World& world, const Materials& materials, Canvas& canvas)
      : world_(world),
        materials_(materials),
        canvas_(canvas),
        eye_(canvas.T_world_camera.translation().cast<float>()),
        R_world_camera_(canvas.T_world_camera.linear().cast<float>()),
        columns_((canvas.camera.width + kSide - 1) / kSide),
        rows_((canvas.camera.height + kSide - 1) / kSide),
        corners_(static_cast<std::size_t>(columns_ + 1) * (rows_ + 1)) {
    for (int i = 0; i < RayPacket::kSize; ++i) {
      const int row = i / kSide;
      lane_x_[i] = static_cast<float>(i % kSide);
      lane_y_[i] = static_cast<float>(row);
    }
    const Lanes right = (lane_x_ + 0.5F) / kSide;
    const Lanes down = (lane_y_ + 0.5F) / kSide;
    weights_ = {(1 - right) * (1 - down), right * (1 - down), (1 - right) * down, right * down};
  }

  void paint(std::span<const PixelRect> exact) {
    for (Canvas::Plane& plane : canvas_.light)
      plane.resize(Eigen::Index{rows_} * kSide, Eigen::Index{columns_} * kSide);
    canvas_.range_m.resizeLike(canvas_.light[0]);
    for (int row = 0; row <= rows_; row += kSide) {
      for (int column = 0; column <= columns_; column += kSide) cast_corners(column, row);
    }
    for (const PixelRect& rect : exact) {
      for (int row = rect.min().y() / kSide; row * kSide < rect.max().y(); ++row) {
        for (int column = rect.min().x() / kSide; column * kSide < rect.max().x(); ++column) {
          corner(column, row).exact = true;
        }
      }
    }
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column) paint_block(column, row);
    }
  }

 private:
  using Lanes = RayPacket::Lanes;
  static constexpr int kSide = Canvas::kBlockPx;
  static_assert(kSide * kSide == RayPacket::kSize);

  struct Corner {
    /// The inverse of the depth, which is linear across the image of a plane.
    float nearness = 0;
    float incidence = 0;
    Materials::Sample surface;
    /// Whether the block below and to the right of it needs all its rays.
    bool exact = false;
  };

  Corner& corner(int column, int row) { return corners_[static_cast<std::size_t>(row) * (columns_ + 1) + column]; }

  /// Aims at a square of pixels, and gives each ray's cosine to the camera's axis.
  Lanes aim(float left_px, float top_px, float step_px) {
    const Camera& camera = canvas_.camera;
    const auto per_px = static_cast<float>(1 / camera.focal_px);
    const Lanes x = (step_px * lane_x_ + (left_px - static_cast<float>(camera.centre_px.x()))) * per_px;
    const Lanes y = (step_px * lane_y_ + (top_px - static_cast<float>(camera.centre_px.y()))) * per_px;
    Lanes on_axis = 1 / (1 + x * x + y * y).sqrt();
    for (int i = 0; i < 3; ++i) {
      rays_.direction[i] = (R_world_camera_(i, 0) * x + R_world_camera_(i, 1) * y + R_world_camera_(i, 2)) * on_axis;
    }
    return on_axis;
  }

  void cast() {
    for (int i = 0; i < 3; ++i) rays_.origin[i] = eye_[i];
    rays_.range_m = Canvas::kReachM;
    world_.cast(rays_, World::Solids::kWithoutStandIns);
    rays_.incidence = rays_.incidence.max(0);
  }

  void cast_corners(int first_column, int first_row) {
    const Lanes on_axis = aim(static_cast<float>(first_column * kSide), static_cast<float>(first_row * kSide), kSide);
    cast();
    for (int i = 0; i < RayPacket::kSize; ++i) {
      const int column = first_column + i % kSide;
      const int row = first_row + i / kSide;
      if (column > columns_ || row > rows_) continue;
      const Vec3f direction(rays_.direction[0][i], rays_.direction[1][i], rays_.direction[2][i]);
      const float range_m = std::max(rays_.range_m[i], 0.01F);
      corner(column, row) = {1 / (range_m * on_axis[i]), rays_.incidence[i], materials_.at(eye_ + range_m * direction)};
    }
  }

  void paint_block(int column, int row) {
    constexpr float kEdgeRatio = 1.2F;
    const std::array around{&corner(column, row), &corner(column + 1, row), &corner(column, row + 1),
                            &corner(column + 1, row + 1)};
    const auto blend = [&](auto value_of) -> Lanes {
      return weights_[0] * value_of(*around[0]) + weights_[1] * value_of(*around[1]) +
             weights_[2] * value_of(*around[2]) + weights_[3] * value_of(*around[3]);
    };
    const Lanes on_axis = aim(static_cast<float>(column * kSide) + 0.5F, static_cast<float>(row * kSide) + 0.5F, 1);
    const auto [least, most] =
        std::minmax({around[0]->nearness, around[1]->nearness, around[2]->nearness, around[3]->nearness});
    if (around[0]->exact || most > kEdgeRatio * least) {
      cast();
    } else {
      rays_.range_m = 1 / (on_axis * blend([](const Corner& at) { return at.nearness; }));
      rays_.incidence = blend([](const Corner& at) { return at.incidence; });
    }
    const Lanes light = lamp_light(rays_.range_m, rays_.incidence, on_axis) * grain_of(*around[0]->surface.grain);
    const auto store = [&](Canvas::Plane& plane, const Lanes& values) {
      plane.block<kSide, kSide>(Eigen::Index{row} * kSide, Eigen::Index{column} * kSide) =
          Eigen::Map<const Eigen::Array<float, kSide, kSide, Eigen::RowMajor>>(values.data());
    };
    store(canvas_.range_m, rays_.range_m);
    for (int i = 0; i < 3; ++i) {
      store(canvas_.light[i], light * blend([i](const Corner& at) { return at.surface.albedo[i]; }));
    }
  }

  /// A factor around 1 where each ray ends. It fades with range, as pixels average over more of it.
  Lanes grain_of(const SurfaceGrain& grain) const {
    constexpr float kHalvedAtM = 5;
    constexpr float kSeamDarkness = 0.7F;
    std::array<Eigen::Array<int, RayPacket::kSize, 1>, 3> cell;
    Lanes seams = Lanes::Constant(0.41F);
    for (int i = 0; i < 3; ++i) {
      const Lanes position = eye_[i] + rays_.range_m * rays_.direction[i];
      cell[i] = (position * grain.cells_per_m[i]).cast<int>();
      seams += position * grain.seams_per_m[i];
    }
    Lanes noise;
    for (int i = 0; i < RayPacket::kSize; ++i) noise[i] = materials_.noise(cell[0][i], cell[1][i], cell[2][i]);
    const Lanes off_seam = ((seams - seams.cast<int>().cast<float>()).abs() - 0.5F).abs();
    const Lanes seam = (1 - off_seam * (1 / grain.seam_share)).max(0);
    return 1 + (grain.contrast * noise - kSeamDarkness * seam).max(-0.9F) * kHalvedAtM / (kHalvedAtM + rays_.range_m);
  }

  const World& world_;
  const Materials& materials_;
  Canvas& canvas_;
  Vec3f eye_;
  Eigen::Matrix3f R_world_camera_;
  int columns_;
  int rows_;
  std::vector<Corner> corners_;
  Lanes lane_x_;
  Lanes lane_y_;
  /// Of a block's corners in each of its pixels.
  std::array<Lanes, 4> weights_;
  RayPacket rays_;
};

}  // namespace

void draw_rock(const World& world, const Materials& materials, std::span<const PixelRect> exact, Canvas& canvas) {
  RockPainter(world, materials, canvas).paint(exact);
}

}  // namespace myotis
