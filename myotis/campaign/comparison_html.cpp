#include "myotis/campaign/comparison_html.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/campaign/comparison.h"
#include "myotis/report/markup.h"
#include "myotis/report/style.h"

namespace myotis {
namespace {

constexpr std::string_view kComparisonStyle =
    R"(body { max-width: 1400px } td { white-space: nowrap; vertical-align: top }
a { color: #6ecbff } td svg { display: block; width: 76px; height: 12px }
td circle { fill: #6ecbff; opacity: .6 } td path { stroke: var(--text) })";

html::Row measure_headings(html::Row first) {
  for (const CampaignMeasure& measure : kCampaignMeasures) first.emplace_back(measure.heading);
  return first;
}

/// A dot for each run and a stroke at their mean, between the least and the most of `all`.
std::string dot_strip(std::span<const CampaignRun> group, std::size_t measure, const MeasureSpread& all) {
  const MeasureSpread own(group, measure);
  if (own.count == 0 || all.min == all.max) return {};
  const auto x_px = [&](double value) { return 4 + 68 * (value - all.min) / (all.max - all.min); };
  std::string shapes = "<rect x='4' y='5.5' width='68' height='1' fill='var(--line)'/>";
  for (const CampaignRun& run : group) {
    const MeasureSpread one({&run, 1}, measure);
    if (one.count > 0) shapes += fmt::format("<circle cx='{:.1f}' cy='6' r='2.5'/>", x_px(one.mean));
  }
  return fmt::format("<svg>{}<path d='M{:.1f} 0v12'/></svg>", shapes, x_px(own.mean));
}

/// A row for each override, whose runs must follow each other.
std::string means_table(std::span<const CampaignRun> runs) {
  std::vector<html::Row> rows;
  for (const std::span<const CampaignRun> group : seed_groups(runs)) {
    html::Row& row = rows.emplace_back(html::Row{group[0].override_name, finished_text(group)});
    for (std::size_t i = 0; i < kCampaignMeasures.size(); ++i) {
      row.push_back(MeasureSpread(group, i).text(kCampaignMeasures[i].decimals) + dot_strip(group, i, {runs, i}));
    }
  }
  return html::table(measure_headings({"Override", "Runs"}), rows);
}

std::string runs_table(std::span<const CampaignRun> runs, const std::filesystem::path& out) {
  std::vector<html::Row> rows;
  for (const CampaignRun& run : runs) {
    if (!run.measures) continue;
    const std::string report = (run.folder / "report.html").lexically_relative(out);
    html::Row& row =
        rows.emplace_back(html::Row{run.override_name, fmt::format("<a href='{}'>{}</a>", report, run.seed)});
    for (std::size_t i = 0; i < kCampaignMeasures.size(); ++i) {
      row.push_back(MeasureSpread({&run, 1}, i).text(kCampaignMeasures[i].decimals));
    }
  }
  return html::table(measure_headings({"Override", "Seed"}), rows);
}

/// Each override over all scenarios; nothing unless there are several of both.
std::string pooled_section(std::span<const CampaignRun> runs) {
  if (runs.front().scenario == runs.back().scenario || runs.front().override_name == runs.back().override_name)
    return {};
  std::vector<CampaignRun> pooled(runs.begin(), runs.end());
  for (CampaignRun& run : pooled) run.scenario.clear();
  std::ranges::stable_sort(pooled, {}, [&](const CampaignRun& run) {
    return std::ranges::find(runs, run.override_name, &CampaignRun::override_name);
  });
  return "<h2>All scenarios</h2>\n" + means_table(pooled);
}

}  // namespace

std::string comparison_html(std::string_view title, std::span<const CampaignRun> runs,
                            const std::filesystem::path& out) {
  std::string page = fmt::format(
      "<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n<title>Myotis: {0}</title>\n<style>{1}{2}</style>\n"
      "<h1>{0}</h1>\n<p>{3} simulated runs finished. Each cell is their mean ± standard deviation, with a dot for each "
      "run on the column's scale. Crashes, landings, flight and distance are a team's sums, and drift is its largest. "
      "The CPU rate is seconds of flight per CPU second.</p>\n",
      html::escaped(title), html::kStyle, kComparisonStyle, finished_text(runs));
  for (const CampaignRun& run : runs) {
    if (run.failure.empty()) continue;
    page += fmt::format("<p class='alert bad'>{}, {}, seed {} failed: {}</p>\n", run.scenario, run.override_name,
                        run.seed, html::escaped(run.failure));
  }
  page += pooled_section(runs);
  while (!runs.empty()) {
    const auto own = runs.first(std::ranges::count(runs, runs[0].scenario, &CampaignRun::scenario));
    page += fmt::format("<h2>{}</h2>\n", own[0].scenario) + means_table(own);
    page += html::folded("Each run, with its report", runs_table(own, out));
    runs = runs.subspan(own.size());
  }
  return page + "</html>\n";
}

}  // namespace myotis
