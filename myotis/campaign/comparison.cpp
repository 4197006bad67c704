#include "myotis/campaign/comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "myotis/core/geometry.h"
#include "myotis/io/csv_text.h"

namespace myotis {
namespace {

std::string csv_cell(std::optional<double> value) { return value ? fmt::format(",{:.7g}", *value) : ","; }

}  // namespace

MeasureSpread::MeasureSpread(std::span<const CampaignRun> runs, std::size_t measure) {
  std::vector<double> values;
  for (const CampaignRun& run : runs) {
    if (run.measures && (*run.measures)[measure]) values.push_back(*(*run.measures)[measure]);
  }
  if (values.empty()) return;
  count = static_cast<int>(values.size());
  const Eigen::Map<const Eigen::ArrayXd> all(values.data(), count);
  mean = all.mean();
  min = all.minCoeff();
  max = all.maxCoeff();
  if (count > 1) deviation = std::sqrt((all - mean).square().sum() / (count - 1));
}

std::string MeasureSpread::text(int decimals) const {
  if (count == 0) return "–";
  if (min == max) return fmt::format("{:.{}f}", mean, mean == std::round(mean) ? 0 : decimals);
  return fmt::format("{:.{}f} ± {:.{}f}", mean, decimals, *deviation, decimals);
}

std::vector<std::span<const CampaignRun>> seed_groups(std::span<const CampaignRun> runs) {
  std::vector<std::span<const CampaignRun>> groups;
  for (auto first = runs.begin(); first != runs.end();) {
    const auto end = std::find_if(first, runs.end(), [&](const CampaignRun& run) {
      return run.scenario != first->scenario || run.override_name != first->override_name;
    });
    groups.emplace_back(first, end);
    first = end;
  }
  return groups;
}

std::size_t count_finished(std::span<const CampaignRun> runs) {
  return std::ranges::count_if(runs, [](const CampaignRun& run) { return run.measures.has_value(); });
}

std::size_t count_pending(std::span<const CampaignRun> runs) {
  return std::ranges::count_if(runs, &CampaignRun::pending);
}

std::string finished_text(std::span<const CampaignRun> runs) {
  return fmt::format("{} of {}", count_finished(runs), runs.size());
}

std::string campaign_runs_csv(std::span<const CampaignRun> runs) {
  std::string text = "scenario,override,seed,status";
  for (const CampaignMeasure& measure : kCampaignMeasures) text += fmt::format(",{}", measure.key);
  text += ",failure\n";
  for (const CampaignRun& run : runs) {
    const std::string_view status = run.measures ? "finished" : run.pending() ? "pending" : "failed";
    text += fmt::format("{},{},{},{}", inert_for_csv(run.scenario), inert_for_csv(run.override_name), run.seed, status);
    for (const std::optional<double>& value : run.measures.value_or(RunMeasures())) text += csv_cell(value);
    text += ',' + inert_for_csv(run.failure) + '\n';
  }
  return text;
}

std::string campaign_means_csv(std::span<const CampaignRun> runs) {
  std::string text = "scenario,override,runs,finished";
  for (const CampaignMeasure& measure : kCampaignMeasures) text += fmt::format(",{0}_mean,{0}_sd", measure.key);
  for (const std::span<const CampaignRun> group : seed_groups(runs)) {
    text += fmt::format("\n{},{},{},{}", inert_for_csv(group[0].scenario), inert_for_csv(group[0].override_name),
                        group.size(), count_finished(group));
    for (std::size_t i = 0; i < kCampaignMeasures.size(); ++i) {
      const MeasureSpread spread(group, i);
      text += csv_cell(spread.count > 0 ? std::optional(spread.mean) : std::nullopt) + csv_cell(spread.deviation);
    }
  }
  return text + '\n';
}

std::string campaign_means_markdown(std::span<const CampaignRun> runs) {
  std::string headings = "| Scenario | Override | Runs |";
  std::string rule = "|---|---|---|";
  for (const CampaignMeasure& measure : kCampaignMeasures) {
    headings += fmt::format(" {} |", measure.heading);
    rule += "---|";
  }
  std::string text = headings + '\n' + rule;
  for (const std::span<const CampaignRun> group : seed_groups(runs)) {
    text += fmt::format("\n| {} | {} | {} |", group[0].scenario, group[0].override_name, finished_text(group));
    for (std::size_t i = 0; i < kCampaignMeasures.size(); ++i) {
      text += fmt::format(" {} |", MeasureSpread(group, i).text(kCampaignMeasures[i].decimals));
    }
  }
  return text + '\n';
}

}  // namespace myotis
