#include "myotis/calibration/icp.h"

#include <algorithm>

namespace myotis {
namespace {

struct IcpStage {
  /// How far a counterpart may be, and the distance from its plane at which its weight has fallen to a quarter.
  double reach_m;
  double soft_m;
  /// A step below this, in radians and in tens of metres, ends the stage.
  double settled;
};

constexpr std::array kRoughStages{IcpStage{3, 1.5, radians(0.2)}, IcpStage{1, 0.3, radians(0.05)}};
constexpr std::array kFineStages{IcpStage{0.6, 0.15, radians(0.01)}, IcpStage{0.4, 0.06, radians(0.001)}};

OrientedPoint placed(const Pose& pose, const OrientedPoint& point) {
  return {pose * point.position, pose.linear() * point.normal};
}

Pose run_stage(const SurfaceScan& source, std::size_t stride, const SurfaceScan& target, const IcpStage& stage,
               Pose T_target_source) {
  constexpr int kMaxSteps = 25;
  constexpr double kDamping = 0.1;
  for (int i = 0; i < kMaxSteps; ++i) {
    NormalEquations equations;
    equations.add_prior(kDamping * PoseMatrix::Identity());
    for (std::size_t j = 0; j < source.points().size(); j += stride) {
      const OrientedPoint point = placed(T_target_source, source.points()[j]);
      const OrientedPoint* other = target.counterpart(point, stage.reach_m);
      if (other == nullptr) continue;
      const double distance_m = other->normal.dot(point.position - other->position);
      equations.add({point.position - T_target_source.translation(), other->normal, distance_m,
                     geman_mcclure_weight(square(distance_m / stage.soft_m))});
    }
    const PoseCorrection step = equations.solve().correction;
    T_target_source = corrected(T_target_source, step);
    if (std::max(step.head<3>().norm(), step.tail<3>().norm() / 10) < stage.settled) break;
  }
  return T_target_source;
}

double share_seen_through(const SurfaceScan& scan, const SurfaceScan& viewer, const Pose& T_viewer_scan) {
  const auto seen_through = std::ranges::count_if(scan.points(), [&](const OrientedPoint& point) {
    return viewer.view().sees_through(T_viewer_scan * point.position);
  });
  return static_cast<double>(seen_through) / static_cast<double>(scan.points().size());
}

}  // namespace

Pose align_roughly(const SurfaceScan& source, const SurfaceScan& target, Pose start) {
  constexpr std::size_t kSampleSize = 400;
  const std::size_t stride = 1 + source.points().size() / kSampleSize;
  for (const IcpStage& stage : kRoughStages) start = run_stage(source, stride, target, stage, start);
  return start;
}

Pose align_finely(const SurfaceScan& source, const SurfaceScan& target, Pose start) {
  for (const IcpStage& stage : kFineStages) start = run_stage(source, 1, target, stage, start);
  return start;
}

ScanAgreement agreement_of(const SurfaceScan& source, const SurfaceScan& target, const Pose& T_target_source) {
  constexpr double kOnSurfaceM = 0.08;
  constexpr int kSectors = 16;
  constexpr double kLeastInformation = 1e-6;
  ScanAgreement agreement;
  NormalEquations equations;
  equations.add_prior(kLeastInformation * PoseMatrix::Identity());
  std::vector<PoseCorrection> pulls(kSectors, PoseCorrection::Zero());
  double sum_m2 = 0;
  for (const OrientedPoint& in_source : source.points()) {
    const OrientedPoint point = placed(T_target_source, in_source);
    const OrientedPoint* other = target.counterpart(point, kFineStages.back().reach_m);
    if (other == nullptr) continue;
    const double distance_m = other->normal.dot(point.position - other->position);
    if (std::abs(distance_m) > kOnSurfaceM) continue;
    agreement.shared.push_back(*other);
    sum_m2 += square(distance_m);
    const PlaneConstraint constraint(point.position - T_target_source.translation(), other->normal, distance_m, 1);
    equations.add(constraint);
    const double turns = 1 + std::atan2(in_source.position.y(), in_source.position.x()) / (2 * kPi);
    pulls[static_cast<int>(turns * kSectors) % kSectors] += distance_m * constraint.gradient;
  }
  if (agreement.shared.empty()) return agreement;
  const PoseMatrix inverse = equations.solve().covariance;
  PoseMatrix covariance = PoseMatrix::Zero();
  for (const PoseCorrection& pull : pulls) {
    const PoseCorrection shift = inverse * pull;
    covariance += shift * shift.transpose();
  }
  agreement.overlap = static_cast<double>(agreement.shared.size()) / static_cast<double>(source.points().size());
  agreement.conflict = (share_seen_through(source, target, T_target_source) +
                        share_seen_through(target, source, T_target_source.inverse())) /
                       2;
  agreement.residual_m = std::sqrt(sum_m2 / static_cast<double>(agreement.shared.size()));
  agreement.sigma = sigma_of(covariance);
  return agreement;
}

}  // namespace myotis
