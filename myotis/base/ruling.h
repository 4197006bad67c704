#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "myotis/base/merged_hypothesis.h"

namespace myotis {

enum class Verdict { kArbiter, kReport, kReject };

/// What the operator decided about a merged hypothesis. It replaces earlier rulings on its members, and also binds
/// hypotheses that join them later.
struct Ruling {
  Time time;
  /// Places among the base's hypotheses, which never change.
  std::vector<std::size_t> members;
  Verdict verdict = Verdict::kArbiter;
  std::optional<ArtifactClass> corrected_class;
  /// How many reports had been made. A later one on these members carries out the verdict kReport.
  std::size_t reports_before = 0;
  /// The operator has looked, and holds it to be real.
  bool confirmed = false;
  std::string note;
};

bool share_a_member(std::span<const std::size_t> a, std::span<const std::size_t> b);

/// The newest that concerns one of `members`; null if none does.
const Ruling* ruling_on(std::span<const std::size_t> members, std::span<const Ruling> rulings);

/// The same hypotheses, but certain of the classes that the operator gave them.
std::vector<SharedHypothesis> with_corrected_classes(std::vector<SharedHypothesis> hypotheses,
                                                     std::span<const Ruling> rulings);

}  // namespace myotis
