#include "myotis/calibration/view_outcome.h"

#include <fmt/format.h>

#include <algorithm>

namespace myotis {

std::vector<std::size_t> used_views(const std::vector<ViewOutcome>& views) {
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < views.size(); ++i) {
    if (views[i].used()) used.push_back(i);
  }
  return used;
}

bool skip_worst_view(std::vector<ViewOutcome>& views, double harmless_px) {
  constexpr double kMaxTimesMedian = 3;
  std::vector<std::size_t> used = used_views(views);
  if (used.empty()) return false;
  std::ranges::stable_sort(used, {}, [&](std::size_t i) { return views[i].residual_px; });
  const double median_px = views[used[used.size() / 2]].residual_px;
  ViewOutcome& worst = views[used.back()];
  if (!(worst.residual_px > std::max(harmless_px, kMaxTimesMedian * median_px))) return false;
  worst.why_skipped =
      fmt::format("its residual is {:.1f} px, against a median of {:.1f}", worst.residual_px, median_px);
  return true;
}

}  // namespace myotis
