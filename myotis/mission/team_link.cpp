#include "myotis/mission/team_link.h"

#include <utility>

#include "myotis/mapping/ltv_extraction.h"
#include "myotis/mission/frames.h"

namespace myotis {
namespace {

Duration beacon_period(const OwnReport& own) {
  constexpr double kNearTeammateM = 25;
  constexpr Duration kNearTeammates = std::chrono::milliseconds(200);
  constexpr Duration kUnderWay = std::chrono::seconds(1);
  constexpr Duration kStanding = std::chrono::seconds(3);
  if (own.beacon.airborne) return own.nearest_teammate_m < kNearTeammateM ? kNearTeammates : kUnderWay;
  return own.beacon.state == MissionState::kReadyForTakeoff ? kUnderWay : kStanding;
}

}  // namespace

TeamNews TeamLink::news(Time now) {
  const Pose T_odom_world = anchoring_.T_odom_world();
  hypotheses_ = network_.team_hypotheses();
  for (SharedHypothesis& shared : hypotheses_) shared.hypothesis = transformed(T_odom_world, shared.hypothesis);
  TeamNews news{.lasting_link = network_.lasting_route_quality(now).value_or(0) >= least_link_quality_,
                .hypotheses = hypotheses_,
                .survivor_told_by = survivors_.update(now, network_)};
  for (const auto& [id, teammate] : network_.teammates()) {
    if (!teammate.map) continue;
    HeardMap& heard = maps_[id];
    if (heard.in_world != teammate.map || !heard.T_odom_world.isApprox(T_odom_world)) {
      heard = {teammate.map, T_odom_world, std::make_shared<const LtvMap>(transformed(T_odom_world, *teammate.map))};
    }
    TeammateReport& report = news.reports.emplace_back(TeammateReport{heard.in_odom});
    if (!teammate.status || teammate.status->state != MissionState::kExploring) continue;
    const UavStatus status = transformed(T_odom_world, *teammate.status);
    report.goal = status.goal;
    report.position = status.position;
    report.unheard_search_s =
        std::max(std::min(seconds(now - status.time), (status.battery_s - status.time_home_s) / 2), 0.0);
  }
  return news;
}

std::map<NodeId, Beacon> TeamLink::beacons() const {
  std::map<NodeId, Beacon> heard;
  for (const auto& [id, beacon] : network_.beacons()) heard.emplace(id, transformed(anchoring_.T_odom_world(), beacon));
  return heard;
}

void TeamLink::share(const Hypothesis& hypothesis) {
  Hypothesis shared = transformed(anchoring_.T_world_odom(hypothesis.anchor), hypothesis);
  shared.position_in_anchor = anchoring_.in_anchor_frame({hypothesis.position, hypothesis.anchor});
  network_.publish(shared);
  survivors_.note(shared);
}

void TeamLink::share(LtvMap map) { network_.publish(transformed(anchoring_.T_world_odom(), std::move(map))); }

void TeamLink::answer_commands(const std::function<Acknowledgement(const Command&)>& answer) {
  for (const Command& command : network_.take_commands()) network_.acknowledge(command, answer(command));
}

void TeamLink::announce(Time now, OwnReport own) {
  const MissionState state = own.status.state;
  const bool changed = std::exchange(announced_state_, state) != state;
  if (changed || (own.powered && state != MissionState::kFinished && status_.due(now))) {
    own.status.time = now;
    network_.publish(transformed(anchoring_.T_world_odom(), own.status));
  }
  if (!changed && now < last_beacon_ + beacon_period(own)) return;
  last_beacon_ = now;
  own.beacon.path = own.path();
  network_.set_beacon(transformed(anchoring_.T_world_odom(), std::move(own.beacon)));
}

}  // namespace myotis
