#include "myotis/base/ruling.h"

#include <algorithm>

namespace myotis {

bool share_a_member(std::span<const std::size_t> a, std::span<const std::size_t> b) {
  return std::ranges::find_first_of(a, b) != a.end();
}

const Ruling* ruling_on(std::span<const std::size_t> members, std::span<const Ruling> rulings) {
  const auto newest = std::find_if(rulings.rbegin(), rulings.rend(),
                                   [&](const Ruling& ruling) { return share_a_member(ruling.members, members); });
  return newest == rulings.rend() ? nullptr : &*newest;
}

std::vector<SharedHypothesis> with_corrected_classes(std::vector<SharedHypothesis> hypotheses,
                                                     std::span<const Ruling> rulings) {
  for (const Ruling& ruling : rulings) {
    if (!ruling.corrected_class) continue;
    for (const std::size_t member : ruling.members) {
      ClassDistribution& classes = hypotheses.at(member).hypothesis.classes;
      classes = {};
      classes[static_cast<std::size_t>(*ruling.corrected_class)] = 1;
    }
  }
  return hypotheses;
}

}  // namespace myotis
