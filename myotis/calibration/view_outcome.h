#pragma once

#include <string>
#include <vector>

namespace myotis {

/// What became of one photograph, or of one pair of a photograph and a cloud.
struct ViewOutcome {
  std::string why_skipped;
  double residual_px = 0;

  bool used() const { return why_skipped.empty(); }
};

std::vector<std::size_t> used_views(const std::vector<ViewOutcome>& views);

/// Skips the used view with the largest residual if that is above `harmless_px` and far above the others'. Returns
/// whether it did.
bool skip_worst_view(std::vector<ViewOutcome>& views, double harmless_px);

}  // namespace myotis
