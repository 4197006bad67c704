#pragma once

#include "myotis/comms/messages.h"
#include "myotis/core/random.h"
#include "myotis/mapping/ltv_map.h"

namespace myotis {

inline Hypothesis sample_hypothesis(HypothesisId id, const Vec3& position = {120, -340, 5},
                                    ArtifactClass kind = ArtifactClass::kBackpack) {
  Hypothesis hypothesis{.id = id,
                        .position = position,
                        .covariance = 0.04 * Mat3::Identity(),
                        .confidence = 0.8,
                        .detections = 10,
                        .last_seen = time_at(900),
                        .seen_from = position + Vec3(3, 2, 1)};
  hypothesis.classes[static_cast<std::size_t>(kind)] = 0.9;
  hypothesis.classes[(static_cast<std::size_t>(kind) + 1) % kArtifactClassCount] = 0.1;
  return hypothesis;
}

inline Beacon sample_beacon(Time time) {
  Beacon beacon{.time = time, .position = {120, -340, 5}, .state = MissionState::kExploring, .airborne = true};
  for (int i = 1; i <= 8; ++i) beacon.path.emplace_back(beacon.position + i * Vec3(1.5, 1, 0.1));
  return beacon;
}

/// Branching passages far from the origin, with a segment every 8 m, a loop in ten and a frontier in five.
inline LtvMap sample_map(std::uint16_t segments, std::uint64_t seed = 1) {
  Random random(seed);
  LtvMap map;
  for (std::uint16_t i = 0; i < segments; ++i) {
    const auto parent = static_cast<std::uint16_t>(random.chance(0.2) ? random.index(i) : std::max(i - 1, 0));
    const Vec3 centre = (i == 0 ? Vec3(3900, -3900, -200) : map.segments[parent].centre) + 8 * random.direction();
    map.segments.push_back({centre,
                            {random.uniform(2, 10), random.uniform(1, 5), random.uniform(1, 3)},
                            random.uniform(-kPi, kPi),
                            random.uniform()});
    if (i > 0) map.portals.emplace_back(parent, i);
    if (i > 0 && random.chance(0.1)) map.portals.emplace_back(random.index(i), i);
    if (random.chance(0.2)) map.frontiers.push_back({centre + 6 * random.direction(), random.uniform(0, 1000), i});
  }
  return map;
}

}  // namespace myotis
