#pragma once

#include <chrono>
#include <ostream>

#include "myotis/campaign/campaign_run.h"

namespace myotis {

/// One line that is rewritten on a terminal, and left out elsewhere. Failures get a line of their own.
class CampaignProgressBar {
 public:
  CampaignProgressBar(std::span<const CampaignRun> runs, std::ostream& stream, bool terminal);
  ~CampaignProgressBar();

  /// Whether any run has ended since the last call.
  bool update();

 private:
  std::span<const CampaignRun> runs_;
  std::ostream& stream_;
  bool terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t pending_at_start_;
  std::optional<std::size_t> pending_;
  std::vector<bool> failure_told_;
  std::string line_;
};

}  // namespace myotis
