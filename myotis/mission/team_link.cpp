#include "myotis/mission/team_link.h"

#include <utility>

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

TeamNews TeamLink::news(Time now) const {
  TeamNews news{.lasting_link = network_.lasting_route_quality(now).value_or(0) >= least_link_quality_,
                .hypotheses = network_.team_hypotheses()};
  for (const auto& [id, teammate] : network_.teammates()) {
    const bool searching = teammate.status && teammate.status->state == MissionState::kExploring;
    if (teammate.map) news.reports.push_back({teammate.map, searching ? teammate.status->goal : std::nullopt});
  }
  return news;
}

void TeamLink::answer_commands(const std::function<Acknowledgement(const Command&)>& answer) {
  for (const Command& command : network_.take_commands()) network_.acknowledge(command, answer(command));
}

void TeamLink::announce(Time now, OwnReport own) {
  const MissionState state = own.status.state;
  const bool changed = std::exchange(announced_state_, state) != state;
  if (changed || (own.powered && state != MissionState::kFinished && status_.due(now))) {
    own.status.time = now;
    network_.publish(own.status);
  }
  if (!changed && now < last_beacon_ + beacon_period(own)) return;
  last_beacon_ = now;
  own.beacon.path = own.path();
  network_.set_beacon(std::move(own.beacon));
}

}  // namespace myotis
