#include "myotis/campaign/progress_bar.h"

#include <fmt/format.h>

#include <utility>

#include "myotis/campaign/comparison.h"

namespace myotis {
namespace {

constexpr std::string_view kEraseLine = "\r\033[K";

std::string clock_text(long span_s) {
  return fmt::format("{}:{:02}:{:02}", span_s / 3600, span_s / 60 % 60, span_s % 60);
}

}  // namespace

CampaignProgressBar::CampaignProgressBar(std::span<const CampaignRun> runs, std::ostream& stream, bool terminal)
    : runs_(runs),
      stream_(stream),
      terminal_(terminal),
      pending_at_start_(count_pending(runs)),
      failure_told_(runs.size()) {}

CampaignProgressBar::~CampaignProgressBar() {
  if (terminal_) stream_ << kEraseLine;
}

bool CampaignProgressBar::update() {
  const std::string_view erase = terminal_ ? kEraseLine : "";
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    const CampaignRun& run = runs_[i];
    if (run.failure.empty() || failure_told_[i]) continue;
    failure_told_[i] = true;
    if (i > 0 && run.failure == runs_[i - 1].failure) continue;
    stream_ << fmt::format("{}{}, {}, seed {} failed: {}\n", erase, run.scenario, run.override_name, run.seed,
                           run.failure);
  }

  constexpr std::size_t kWidth = 20;
  const std::size_t pending = count_pending(runs_);
  const std::size_t ended = runs_.size() - pending;
  const long elapsed_s = duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start_).count();
  std::string line =
      fmt::format("[{:.<{}}] {} of {} runs, {} failed, {}", std::string(kWidth * ended / runs_.size(), '#'), kWidth,
                  ended, runs_.size(), ended - count_finished(runs_), clock_text(elapsed_s));
  if (pending > 0 && pending < pending_at_start_) {
    line += ", " + clock_text(static_cast<long>(elapsed_s * pending / (pending_at_start_ - pending))) + " left";
  }
  const bool changed = std::exchange(pending_, pending) != pending;
  if (terminal_ && line != line_) stream_ << erase << line << std::flush;
  line_ = std::move(line);
  return changed;
}

}  // namespace myotis
