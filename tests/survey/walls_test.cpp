#include <gtest/gtest.h>

#include "myotis/core/random.h"
#include "myotis/core/rig.h"
#include "myotis/survey/merged_surface.h"
#include "myotis/survey/wall_surveyor.h"

namespace myotis {
namespace {

const Box kEverywhere(Vec3::Constant(-100), Vec3::Constant(100));
/// At an edge a fine point is off by half a voxel, and half a step of its depth.
constexpr double kWorstM = 0.3;

/// A UAV in a hall, whose documents are read where they are published.
class Walls : public testing::Test {
 protected:
  /// From a few places near x = 0, to the hall's walls, or to one across it at `end_m`.
  void scan(double end_m) {
    Box open = hall_;
    open.max().x() = end_m;
    for (int place = 0; place < 3; ++place) {
      const Vec3 origin(0.5 * place, 0, 1.3);
      std::vector<Vec3f> returns;
      for (int ray = 0; ray < 15'000; ++ray) {
        const Eigen::Array3d way = random_.direction();
        const Eigen::Array3d ranges = ((way > 0).select(open.max().array(), open.min().array()) - origin.array()) / way;
        returns.emplace_back((origin + (ranges.minCoeff() + random_.normal(0.02)) * way.matrix()).cast<float>());
      }
      dense_.insert(origin, returns);
    }
    facets_.update(Vec3::Zero());
  }

  void survey(double after_s) { surveyor_.update(now_ += duration_of(after_s), view(), uav_); }
  WallSurveyor::View view() const { return {dense_, facets_, anchors_, {0, 0, 1.3}}; }

  std::vector<WallPoint> shown(std::initializer_list<Topic> topics, const Anchors& solved = {}) {
    WallNews news{.anchors = {{1, solved}}};
    for (const Topic topic : topics) std::ranges::copy(uav_.documents(topic), std::back_inserter(news.documents));
    walls_.update(news);
    return merged_surface(walls_.pieces(), kEverywhere);
  }

  double worst_error_m(const std::vector<WallPoint>& points, const Pose& T_world_hall = Pose::Identity()) const {
    double worst_m = 0;
    for (const WallPoint& point : points) {
      const Vec3 at = T_world_hall.inverse() * point.position.cast<double>();
      const double inside_m = (at - hall_.min()).cwiseMin(hall_.max() - at).minCoeff();
      worst_m = std::max(worst_m, std::abs(inside_m));
    }
    return worst_m;
  }

  const Box hall_{Vec3(-3.1, -2.05, -0.1), Vec3(5.3, 1.9, 2.9)};
  Random random_{1};
  DenseMap dense_{{}};
  FacetMap facets_{dense_};
  Anchors anchors_;
  NetworkNode uav_{1};
  WallSurveyor surveyor_{{}};
  TeamWalls walls_;
  Time now_;
};

TEST_F(Walls, LieOnTheSurfacesCoarseAndThenFineAndFaceInwards) {
  scan(hall_.max().x());
  survey(2);
  const std::vector<WallPoint> coarse = shown({Topic::kCoarseWalls});
  const std::vector<WallPoint> fine = shown({Topic::kCoarseWalls, Topic::kFineWalls});
  const Vec3 size = hall_.sizes();
  const double area_m2 = 2 * (size.x() * size.y() + size.y() * size.z() + size.z() * size.x());
  EXPECT_NEAR(coarse.size() * 0.64, area_m2, 0.25 * area_m2);
  EXPECT_NEAR(fine.size() * 0.16, area_m2, 0.15 * area_m2);
  EXPECT_LT(worst_error_m(coarse), 0.4);
  EXPECT_LT(worst_error_m(fine), kWorstM);
  const auto faces_in = [&](const WallPoint& point) {
    return point.normal.dot(hall_.center().cast<float>() - point.position) > 0;
  };
  EXPECT_GT(std::ranges::count_if(fine, faces_in), 0.98 * fine.size());
}

TEST_F(Walls, AreSentAgainOnlyForAChangeAndThenShowWhatWasSearchedOrHasAppeared) {
  scan(hall_.max().x());
  survey(2);
  const auto newest = [&] { return uav_.documents(Topic::kFineWalls).back()->version; };
  survey(30);
  const std::uint32_t before = newest();
  survey(30);
  EXPECT_EQ(newest(), before);
  EXPECT_EQ(std::ranges::count(shown({Topic::kFineWalls}), true, &WallPoint::searched), 0);

  facets_.observe(Rig::x500().colour_cameras[0], level_pose({0, 0, 1.3}, 0));
  scan(3);
  survey(2);
  for (const WallPoint& point : shown({Topic::kFineWalls})) EXPECT_FALSE(point.searched && point.position.x() < -1);
  EXPECT_GT(std::ranges::count(shown({Topic::kFineWalls}), true, &WallPoint::searched), 30);
  int appeared = 0;
  for (const auto& [piece, T_world_piece] : walls_.pieces()) {
    for (std::size_t place = 0; place < piece->voxels.size(); ++place) {
      if (!piece->voxels[place].appeared) continue;
      ++appeared;
      EXPECT_NEAR((T_world_piece * piece->point_of(place)).x(), 3, 0.3);
    }
  }
  EXPECT_GT(appeared, 20);
}

TEST_F(Walls, ThatCreepWithTheDriftHaveNotAppeared) {
  scan(hall_.max().x());
  survey(2);
  scan(hall_.max().x() - 0.8);
  survey(30);
  const auto has_crept = [&](const WallPoint& point) { return std::abs(point.position.x() - 4.5) < 0.1; };
  ASSERT_GT(std::ranges::count_if(shown({Topic::kFineWalls}), has_crept), 40);
  for (const PlacedPiece& placed : walls_.pieces()) {
    EXPECT_EQ(std::ranges::count(placed.piece->voxels, true, &Voxel::appeared), 0);
  }
}

TEST_F(Walls, TakeNoStrayRayForOpenSpace) {
  dense_.insert({0, 0.1, 0.1}, std::array{Vec3f(6, 0.1, 0.1)});
  EXPECT_EQ(std::ranges::count_if(survey_tile({}, WallPiece::kFineSide, dense_, facets_).voxels, &Voxel::is_free), 0);
}

TEST_F(Walls, LieWhereTheUavBelievedUntilTheirAnchorIsSolved) {
  const Pose T_odom_anchor = level_pose({1, 1, 1}, 0.7);
  const Pose believed = level_pose({10, 0, 0}, 0.2);
  const Pose solved = level_pose({12, -3, 1}, -0.4);
  anchors_ = {{}, {Time(), T_odom_anchor, believed * T_odom_anchor}};
  scan(hall_.max().x());
  survey(2);
  EXPECT_LT(worst_error_m(shown({Topic::kFineWalls}, Anchors(1)), believed), kWorstM);
  const std::vector<WallPoint> moved = shown({Topic::kFineWalls}, {{}, {.T_world_anchor = solved * T_odom_anchor}});
  EXPECT_GT(moved.size(), 500U);
  EXPECT_LT(worst_error_m(moved, solved), kWorstM);
}

TEST_F(Walls, OfTwoUavsAreShownOnceAndADamagedPieceIsPassedOver) {
  scan(hall_.max().x());
  survey(2);
  const std::size_t alone = shown({Topic::kFineWalls}).size();
  WallNews news;
  for (const SharedDocument& own : uav_.documents(Topic::kFineWalls)) {
    WallPiece piece = from_wire<WallPiece>(own->bytes).value();
    piece.T_world_piece.pretranslate(Vec3(0.1, 0.05, 0.03));
    news.documents.push_back(std::make_shared<Document>(Document{own->topic, 2, own->index, 1, to_wire(piece)}));
    for (std::size_t size = 0; size < own->bytes.size(); ++size) {
      EXPECT_FALSE(from_wire<WallPiece>(std::span(own->bytes).first(size)));
    }
  }
  news.documents.push_back(std::make_shared<Document>(Document{Topic::kFineWalls, 3, 0, 1, {1, 2, 3}}));
  EXPECT_FALSE(walls_.update(news).empty());
  EXPECT_LT(merged_surface(walls_.pieces(), kEverywhere).size(), 1.05 * alone);
  EXPECT_TRUE(walls_.update(news).empty());
}

}  // namespace
}  // namespace myotis
