#include "myotis/base/merged_hypothesis.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace myotis {
namespace {

using MemberList = std::vector<std::size_t>;

double distance_between(const SharedHypothesis& a, const SharedHypothesis& b) {
  return (a.hypothesis.position - b.hypothesis.position).norm();
}

bool may_be_one(const SharedHypothesis& a, const SharedHypothesis& b, double radius_m) {
  return a.uav != b.uav && distance_between(a, b) <= radius_m && a.hypothesis.kind() == b.hypothesis.kind();
}

std::vector<MemberList> group_hypotheses(std::span<const SharedHypothesis> all, double radius_m) {
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  std::vector<MemberList> groups(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    groups[i] = {i};
    for (std::size_t j = 0; j < i; ++j) {
      if (may_be_one(all[i], all[j], radius_m)) pairs.emplace_back(distance_between(all[i], all[j]), j, i);
    }
  }
  std::ranges::sort(pairs);

  std::vector<std::size_t> group_of(all.size());
  std::iota(group_of.begin(), group_of.end(), 0);
  for (const auto& [distance, first, second] : pairs) {
    const std::size_t kept = group_of[first];
    MemberList& joining = groups[group_of[second]];
    // A group never fits itself, as each member shares a UAV with itself.
    const auto fits = [&](std::size_t a) {
      return std::ranges::all_of(groups[kept], [&](std::size_t b) { return may_be_one(all[a], all[b], radius_m); });
    };
    if (!std::ranges::all_of(joining, fits)) continue;
    for (const std::size_t member : joining) {
      groups[kept].push_back(member);
      group_of[member] = kept;
    }
    joining.clear();
  }
  return groups;
}

}  // namespace

MergedHypothesis fuse_hypotheses(std::span<const SharedHypothesis> all, const MemberList& members) {
  MergedHypothesis merged{.members = members};
  for (const std::size_t member : members) merged.detections += all[member].hypothesis.detections;
  for (const std::size_t member : members) {
    const Hypothesis& hypothesis = all[member].hypothesis;
    const double weight = static_cast<double>(hypothesis.detections) / std::max(1, merged.detections);
    merged.position += hypothesis.position / static_cast<double>(members.size());
    merged.confidence += weight * hypothesis.confidence;
    for (std::size_t i = 0; i < kArtifactClassCount; ++i) merged.classes[i] += weight * hypothesis.classes[i];
  }
  return merged;
}

std::vector<MergedHypothesis> merge_hypotheses(std::span<const SharedHypothesis> hypotheses, double radius_m) {
  std::vector<MergedHypothesis> merged;
  for (const MemberList& members : group_hypotheses(hypotheses, radius_m)) {
    if (!members.empty()) merged.push_back(fuse_hypotheses(hypotheses, members));
  }
  return merged;
}

}  // namespace myotis
