#include "myotis/mission/survivor_news.h"

#include <algorithm>

namespace myotis {
namespace {

/// For a receipt to come back over several hops, and for a neighbour to take a copy.
constexpr Duration kReceiptWait = std::chrono::seconds(5);
constexpr Duration kHandOver = std::chrono::seconds(1);

}  // namespace

void SurvivorNews::note(const Hypothesis& hypothesis) {
  if (hypothesis.kind() == ArtifactClass::kSurvivor) {
    untold_.try_emplace(hypothesis.id);
  } else {
    untold_.erase(hypothesis.id);
  }
}

void SurvivorNews::note_arrivals(const NetworkNode& network) {
  for (const auto& [id, teammate] : network.teammates()) {
    if (!teammate.status) continue;
    const UavStatus& status = *teammate.status;
    // These two say nothing of where it is bound.
    if (status.state == MissionState::kAvoidingCollision || status.state == MissionState::kBacktracking) continue;
    if (status.state == MissionState::kReturning) {
      arrivals_[id] = status.time + duration_of(status.time_home_s);
    } else {
      arrivals_.erase(id);
    }
  }
}

std::optional<Time> SurvivorNews::update(Time now, const NetworkNode& network) {
  note_arrivals(network);
  std::erase_if(untold_, [&](const auto& entry) { return network.base_has(entry.first); });
  std::optional<Time> all_told;
  for (auto& [id, news] : untold_) {
    if (!news.since) news.since = now;
    for (const auto& [teammate, beacon] : network.beacons()) {
      if (beacon.time >= *news.since + kHandOver) news.bearers.insert(teammate);
    }
    if (now - *news.since < kReceiptWait) continue;
    Time told = Time::max();
    for (const auto& [teammate, arrival] : arrivals_) {
      if (news.bearers.contains(teammate)) told = std::min(told, arrival);
    }
    all_told = std::max(all_told.value_or(told), told);
  }
  return all_told;
}

}  // namespace myotis
