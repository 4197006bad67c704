#include "myotis/slam/slam_messages.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr std::uint8_t kSlamFormat = 1;
constexpr std::size_t kSentSurfels = 300;
constexpr std::size_t kMostSlamItems = 2000;

constexpr double kPoseStepM = 0.002;
constexpr double kTurnStep = 1e-5;
constexpr double kPlaceStepM = 0.25;
constexpr double kSurfelStepM = 0.02;
constexpr double kAnchorTimeStepS = 0.01;

void transfer_format(Wire& wire) {
  std::uint8_t format = kSlamFormat;
  wire.byte(format);
  wire.require(format == kSlamFormat);
}

void transfer_id(Wire& wire, SubmapId& id) {
  wire.byte(id.track.owner);
  wire.number(id.track.start_s);
  wire.number(id.index);
}

void transfer_turn(Wire& wire, Quat& turn) {
  Vec3 rotation = log_rotation(turn);
  wire.point(rotation, kTurnStep);
  turn = exp_rotation(rotation);
}

void transfer_doubt(Wire& wire, PoseDoubt& doubt) {
  wire.magnitude(doubt.heading_sigma, kTurnStep);
  wire.magnitude(doubt.tilt_sigma, kTurnStep);
  wire.magnitude(doubt.shift_sigma_m, kPoseStepM);
  wire.point(doubt.slide_m, kPoseStepM);
}

void transfer_plumb_line(Wire& wire, PlumbLine& line) {
  constexpr double kStep = 0.002;
  wire.magnitude(line.span_s, kStep);
  wire.point(line.up_mps, kStep, kGravityMps2 * line.span_s * Vec3::UnitZ());
  for (double& turned_s : line.turned_s) wire.scaled(turned_s, kStep);
}

void transfer_summary(Wire& wire, SubmapSummary& summary) {
  wire.time(summary.time, kAnchorTimeStepS);
  wire.point(summary.anchor, kPoseStepM);
  bool has_start = summary.start.has_value();
  wire.flags({&has_start});
  wire.optional(has_start, summary.start, [&](PoseDoubt& doubt) { transfer_doubt(wire, doubt); });
  wire.point(summary.centre, kPlaceStepM);
  transfer_doubt(wire, summary.drift);
  transfer_turn(wire, summary.R_world_map);
  transfer_plumb_line(wire, summary.plumb_line);
  for (std::uint8_t& share : summary.descriptor) wire.byte(share);
}

void transfer_closure(Wire& wire, Closure& closure) {
  transfer_id(wire, closure.finder);
  transfer_id(wire, closure.found);
  Vec3 position = closure.T_finder_found.translation();
  Quat turn(closure.T_finder_found.linear());
  wire.point(position, kPoseStepM);
  transfer_turn(wire, turn);
  closure.T_finder_found = make_pose(position, turn);
  wire.point(closure.pivot, kPlaceStepM);
  transfer_doubt(wire, closure.doubt);
}

void transfer_tie(Wire& wire, MarkerTie& tie) {
  transfer_id(wire, tie.submap);
  wire.point(tie.in_submap, kPoseStepM);
  wire.point(tie.in_world, kPoseStepM);
  wire.magnitude(tie.sigma_m, kPoseStepM);
  wire.require(tie.sigma_m > 0);
}

void transfer_normal(Wire& wire, Vec3f& normal) {
  double azimuth = std::atan2(normal.y(), normal.x()) / (2 * kPi) + 0.5;
  double polar = std::acos(std::clamp(normal.z(), -1.0F, 1.0F)) / kPi;
  wire.share(azimuth);
  wire.share(polar);
  azimuth = 2 * kPi * (azimuth - 0.5);
  polar *= kPi;
  normal =
      Vec3(std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth), std::cos(polar)).cast<float>();
}

}  // namespace

SubmapGeometry SubmapGeometry::sample_of(const SubmapId& id, const Surfels& surfels) {
  // Each is sent as a step from the one before, so the nearest one comes next.
  Surfels sample = spread_sample(surfels, kSentSurfels);
  for (auto next = sample.begin(); next != sample.end(); ++next) {
    const Vec3f from = next == sample.begin() ? Vec3f::Zero() : std::prev(next)->position;
    const auto distance = [&](const Surfel& surfel) { return (surfel.position - from).squaredNorm(); };
    std::iter_swap(next, std::ranges::min_element(next, sample.end(), {}, distance));
  }
  return {id, std::move(sample)};
}

void transfer(Wire& wire, GraphNews& news) {
  transfer_format(wire);
  wire.list(news.submaps, kMostSlamItems, [&](auto& submap) {
    transfer_id(wire, submap.first);
    transfer_summary(wire, submap.second);
  });
  wire.list(news.closures, kMostSlamItems, [&](Closure& closure) { transfer_closure(wire, closure); });
  wire.list(news.wanted, kMostSlamItems, [&](SubmapId& id) { transfer_id(wire, id); });
  bool has_ties = news.ties.has_value();
  wire.flags({&has_ties});
  wire.optional(has_ties, news.ties, [&](std::vector<MarkerTie>& ties) {
    wire.list(ties, kMostSlamItems, [&](MarkerTie& tie) { transfer_tie(wire, tie); });
  });
}

void transfer(Wire& wire, SubmapGeometry& geometry) {
  transfer_format(wire);
  transfer_id(wire, geometry.id);
  Vec3 before = Vec3::Zero();
  wire.list(geometry.surfels, kMostSlamItems, [&](Surfel& surfel) {
    Vec3 position = surfel.position.cast<double>();
    wire.point(position, kSurfelStepM, before);
    before = position;
    surfel.position = position.cast<float>();
    transfer_normal(wire, surfel.normal);
  });
}

}  // namespace myotis
