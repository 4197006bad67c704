#include "myotis/comms/message_layouts.h"

#include <cmath>

namespace myotis {
namespace {

constexpr double kPositionStepM = 0.1;
constexpr double kMapStepM = 0.25;
constexpr std::size_t kMaxMapItems = 65535;

void transfer_classes(Wire& wire, ClassDistribution& classes) {
  std::uint32_t listed = 0;
  for (std::size_t i = 0; i < classes.size(); ++i) listed |= classes[i] > 0 ? 1U << i : 0;
  wire.number(listed, (1U << classes.size()) - 1);
  for (std::size_t i = 0; i < classes.size(); ++i) {
    if ((listed >> i & 1) != 0) wire.share(classes[i]);
  }
}

void transfer_spread(Wire& wire, Mat3& covariance) {
  constexpr double kSigmaStepM = 0.05;
  Vec3 sigma = covariance.diagonal().cwiseSqrt();
  for (double& axis : sigma) wire.magnitude(axis, kSigmaStepM);
  covariance = sigma.cwiseMax(kSigmaStepM).cwiseAbs2().asDiagonal();
}

void transfer_segments(Wire& wire, LtvMap& map) {
  Vec3 previous = Vec3::Zero();
  wire.list(map.segments, kMaxMapItems, [&](LtvMap::Segment& segment) {
    wire.point(segment.centre, kMapStepM, previous);
    previous = segment.centre;
    for (double& axis : segment.half_size) wire.magnitude(axis, kMapStepM / 2);
    double turn = (wrap_angle(segment.yaw) + kPi) / (2 * kPi);
    wire.share(turn);
    segment.yaw = 2 * kPi * turn - kPi;
    wire.share(segment.coverage);
  });
}

/// Neighbours in a list tend to have near indices, so each is sent as its difference from `near`.
void transfer_segment_index(Wire& wire, std::uint16_t& index, std::uint16_t near, const LtvMap& map) {
  double value = index;
  wire.scaled(value, 1, near);
  const bool exists = value >= 0 && value < static_cast<double>(map.segments.size());
  wire.require(exists);
  index = exists ? static_cast<std::uint16_t>(value) : 0;
}

void transfer_portals(Wire& wire, LtvMap& map) {
  std::erase_if(map.portals,
                [&](const auto& portal) { return std::max(portal.first, portal.second) >= map.segments.size(); });
  std::uint16_t previous = 0;
  wire.list(map.portals, kMaxMapItems, [&](auto& portal) {
    transfer_segment_index(wire, portal.first, previous, map);
    transfer_segment_index(wire, portal.second, portal.first, map);
    previous = portal.first;
  });
}

void transfer_frontiers(Wire& wire, LtvMap& map) {
  std::erase_if(map.frontiers, [&](const auto& frontier) { return frontier.segment >= map.segments.size(); });
  std::uint16_t previous = 0;
  wire.list(map.frontiers, kMaxMapItems, [&](LtvMap::Frontier& frontier) {
    transfer_segment_index(wire, frontier.segment, previous, map);
    previous = frontier.segment;
    if (map.segments.empty()) return;
    wire.point(frontier.position, kMapStepM, map.segments[frontier.segment].centre);
    wire.magnitude(frontier.value, kMapStepM);
  });
}

}  // namespace

void transfer(Wire& wire, Beacon& beacon) {
  wire.time(beacon.time, 0.01);
  wire.point(beacon.position, kPositionStepM);
  wire.number(beacon.state, MissionState::kFinished);
  bool yielding = beacon.yielding_to != kBaseId;
  wire.flags({&beacon.airborne, &beacon.blocked, &yielding});
  if (yielding) wire.byte(beacon.yielding_to);
  Vec3 previous = beacon.position;
  wire.list(beacon.path, Beacon::kMaxPathPoints, [&](Vec3& point) {
    wire.point(point, kPositionStepM, previous);
    previous = point;
  });
}

void transfer(Wire& wire, UavStatus& status) {
  wire.time(status.time, 0.1);
  wire.number(status.state, MissionState::kFinished);
  wire.point(status.position, kPositionStepM);
  wire.magnitude(status.battery_s, 1);
  wire.magnitude(status.time_home_s, 1);
  wire.number(status.faults);
  bool has_goal = status.goal.has_value();
  bool has_route = status.route.has_value();
  wire.flags({&has_goal, &has_route});
  wire.optional(has_goal, status.goal, [&](Vec3& goal) { wire.point(goal, kPositionStepM, status.position); });
  wire.optional(has_route, status.route, [&](WireBytes& route) { wire.bytes(route, UavStatus::kMaxRouteNodes); });
}

void transfer(Wire& wire, Hypothesis& hypothesis) {
  wire.number(hypothesis.id);
  wire.point(hypothesis.position, kPositionStepM);
  transfer_spread(wire, hypothesis.covariance);
  transfer_classes(wire, hypothesis.classes);
  wire.share(hypothesis.confidence);
  wire.number(hypothesis.detections, 1'000'000);
  wire.time(hypothesis.last_seen, 0.1);
  wire.point(hypothesis.seen_from, kPositionStepM, hypothesis.position);
  wire.optional(wire.has_tail(hypothesis.position_in_anchor.has_value()), hypothesis.position_in_anchor,
                [&](Vec3& position) {
                  wire.number(hypothesis.anchor);
                  wire.point(position, kPositionStepM);
                });
}

void transfer(Wire& wire, Command& command) {
  wire.number(command.kind, static_cast<CommandKind>(kCommandKindCount - 1));
  if (takes_position(command.kind)) wire.point(command.position, kPositionStepM);
  if (takes_cylinder(command.kind)) {
    wire.point(command.cylinder.centre, kPositionStepM);
    wire.magnitude(command.cylinder.radius_m, kPositionStepM);
    wire.magnitude(command.cylinder.height_m, kPositionStepM);
  }
}

void transfer(Wire& wire, Acknowledgement& answer) {
  wire.flags({&answer.accepted});
  WireBytes reason(answer.reason.begin(), answer.reason.end());
  wire.bytes(reason, Acknowledgement::kMaxReasonBytes);
  answer.reason.assign(reason.begin(), reason.end());
}

void transfer(Wire& wire, LtvMap& map) {
  transfer_segments(wire, map);
  transfer_portals(wire, map);
  transfer_frontiers(wire, map);
}

}  // namespace myotis
