#include "myotis/calibration/board_outline.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// The edge is blurred at first, to draw the rectangle from afar. Once sharp, it settles between the last ray that
/// stopped and the first that passed.
constexpr std::array kEdgeBlursM{0.04, 0.015, 0.005};

Eigen::Isometry2d T_outline_plane(const BoardOutline& outline) {
  return Eigen::Rotation2Dd(-outline.angle) * Eigen::Translation2d(-outline.centre);
}

double distance_outside(const Vec2& point, const Vec2& size_m) { return (point.cwiseAbs() - size_m / 2).maxCoeff(); }

/// A smooth count of the rays on the wrong side of the edge.
double outline_misfit(const BoardOutline& outline, const PlaneCrossings& crossings, const Vec2& size_m, double blur_m) {
  constexpr double kFarBlurs = 8;
  const Eigen::Isometry2d to_outline = T_outline_plane(outline);
  const auto wrongness = [](double blurs) { return blurs < -kFarBlurs ? 0 : 1 / (1 + std::exp(-blurs)); };
  double sum = 0;
  for (const Vec2& point : crossings.stopped) sum += wrongness(distance_outside(to_outline * point, size_m) / blur_m);
  for (const Vec2& point : crossings.passed) sum += wrongness(-distance_outside(to_outline * point, size_m) / blur_m);
  return sum;
}

/// A pattern search along both of the rectangle's axes and its angle.
BoardOutline settle_outline(BoardOutline outline, const PlaneCrossings& crossings, const Vec2& size_m, double blur_m) {
  constexpr int kMaxRounds = 40;
  double least = outline_misfit(outline, crossings, size_m, blur_m);
  double step_m = blur_m;
  for (int round = 0; round < kMaxRounds && step_m > blur_m / 10; ++round) {
    const double before = least;
    for (int move = 0; move < 6; ++move) {
      const Vec3 step = Vec3::Unit(move / 2) * (move % 2 == 0 ? step_m : -step_m);
      const BoardOutline moved{outline.centre + Eigen::Rotation2Dd(outline.angle) * Vec2(step.head<2>()),
                               outline.angle + 2 * step.z() / size_m.norm()};
      const double misfit = outline_misfit(moved, crossings, size_m, blur_m);
      if (misfit >= least) continue;
      least = misfit;
      outline = moved;
    }
    if (least == before) step_m /= 2;
  }
  return outline;
}

bool outline_fits(const BoardOutline& outline, const PlaneCrossings& crossings, const Vec2& size_m) {
  constexpr double kEdgeSlackM = 0.02;
  constexpr double kMaxStoppedOutsideShare = 0.12;
  constexpr double kMaxPassedInsideShare = 0.03;
  constexpr double kMinFilledShare = 0.8;
  const Eigen::Isometry2d to_outline = T_outline_plane(outline);
  Eigen::AlignedBox2d filled;
  double inside = 0;
  for (const Vec2& point : crossings.stopped) {
    if (distance_outside(to_outline * point, size_m) > kEdgeSlackM) continue;
    filled.extend(to_outline * point);
    ++inside;
  }
  const auto passed_inside = std::ranges::count_if(
      crossings.passed, [&](const Vec2& point) { return distance_outside(to_outline * point, size_m) < -kEdgeSlackM; });
  return inside >= (1 - kMaxStoppedOutsideShare) * crossings.stopped.size() &&
         passed_inside <= kMaxPassedInsideShare * inside &&
         filled.sizes().cwiseQuotient(size_m).minCoeff() >= kMinFilledShare;
}

}  // namespace

std::vector<BoardOutline> fit_board_outlines(const PlaneCrossings& crossings, const Vec2& size_m) {
  constexpr int kAngles = 18;
  std::array<double, kAngles> misfits{};
  for (int i = 0; i < kAngles; ++i) {
    misfits[i] = outline_misfit({.angle = kPi * i / kAngles}, crossings, size_m, kEdgeBlursM[0]);
  }
  const double angle = kPi * (std::ranges::min_element(misfits) - misfits.begin()) / kAngles;
  std::vector<BoardOutline> outlines;
  for (const double turn : {0.0, kPi / 2}) {
    BoardOutline outline{.angle = angle + turn};
    for (const double blur_m : kEdgeBlursM) outline = settle_outline(outline, crossings, size_m, blur_m);
    if (outline_fits(outline, crossings, size_m)) outlines.push_back(outline);
  }
  return outlines;
}

}  // namespace myotis
