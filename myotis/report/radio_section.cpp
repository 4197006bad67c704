#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "myotis/report/markup.h"
#include "myotis/report/sections.h"
#include "myotis/report/time_chart.h"

namespace myotis::html {
namespace {

struct Reach {
  std::string_view colour;
  std::string_view text;
};
constexpr Reach kDirect{"#3f9b7a", "hears the base"};
constexpr Reach kRelayed{"#4f86d0", "reaches the base through others"};
constexpr Reach kCutOff{"#d8b24c", "hears others, but not the base"};
constexpr Reach kAlone{"#2a313c", "hears nobody"};

constexpr std::string_view kGroundRadioColour = "#8d97a6";

std::vector<Reach> reach_by_node(const RunRecord::NetworkSample& sample) {
  std::vector<Reach> reach(std::numeric_limits<NodeId>::max() + 1, kAlone);
  for (const auto& [a, b] : sample.links) reach[a] = reach[b] = kCutOff;
  std::vector<NodeId> reached{kBaseId};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const auto& [a, b] : sample.links) {
      const NodeId other = a == reached[i] ? b : a;
      if ((a != reached[i] && b != reached[i]) || std::ranges::count(reached, other) > 0) continue;
      reach[other] = i == 0 ? kDirect : kRelayed;
      reached.push_back(other);
    }
  }
  return reach;
}

void add_reach_bars(const RunRecord& run, TimeChart& chart) {
  std::vector<std::vector<TimeChart::Phase>> bars(run.flights.size());
  for (const RunRecord::NetworkSample& sample : run.network) {
    const std::vector<Reach> reach = reach_by_node(sample);
    for (std::size_t i = 0; i < bars.size(); ++i) {
      bars[i].push_back({seconds(sample.time), reach.at(i + 1).colour, std::string(reach.at(i + 1).text)});
    }
  }
  for (std::size_t i = 0; i < bars.size(); ++i) chart.add_bar(run.flights[i].name, bars[i]);
}

/// A line for the base, for each UAV, and for the relays together. Returns the legend.
std::string add_bytes_plot(const RunRecord& run, TimeChart& chart) {
  const std::size_t relays = run.flights.size() + 1;
  std::vector<TimeChart::Series> lines(std::min(run.radios.size(), relays + 1));
  std::string legend;
  for (std::size_t id = 0; id < lines.size(); ++id) {
    const std::size_t end = id == relays ? run.radios.size() : id + 1;
    lines[id].colour = id == kBaseId ? kGroundRadioColour : id == relays ? "#5eead4" : colour_of_flight(id - 1);
    for (const RunRecord::NetworkSample& sample : run.network) {
      double bytes = 0;
      for (std::size_t i = id; i < std::min(end, sample.bytes_sent.size()); ++i) bytes += sample.bytes_sent[i];
      lines[id].points.emplace_back(seconds(sample.time), bytes / 1000);
    }
    double total = 0;
    for (std::size_t i = id; i < end; ++i) total += run.radios[i].bytes_sent;
    legend += swatch(lines[id].colour, (id == relays ? "relays" : run.radios[id].name) + ": " + bytes_text(total));
  }
  chart.add_plot("sent (kB)", lines, 1);
  return legend;
}

/// A bar for each pair that ever had a link, one of them a UAV.
std::string links_chart(const RunRecord& run) {
  std::map<std::pair<NodeId, NodeId>, std::vector<TimeChart::Phase>> bars;
  const auto is_uav = [&](NodeId id) { return id != kBaseId && id <= run.flights.size(); };
  for (std::size_t i = 0; i < run.network.size(); ++i) {
    const double time_s = seconds(run.network[i].time);
    for (const auto& link : run.network[i].links) {
      if (!is_uav(link.first) && !is_uav(link.second)) continue;
      std::vector<TimeChart::Phase>& bar = bars[std::minmax(link.first, link.second)];
      if (!bar.empty() && bar.back().start_s == time_s) {
        bar.pop_back();
      } else {
        bar.push_back({time_s, kDirect.colour, "linked"});
      }
      bar.push_back({i + 1 < run.network.size() ? seconds(run.network[i + 1].time) : run.simulated_s});
    }
  }
  TimeChart chart(run.simulated_s);
  for (const auto& [pair, bar] : bars) {
    chart.add_bar(run.radios.at(pair.first).name + " – " + run.radios.at(pair.second).name, bar);
  }
  return folded(fmt::format("Each link ({})", bars.size()), chart.draw());
}

}  // namespace

std::string radio_section(const RunRecord& run) {
  if (run.network.empty()) return "";
  TimeChart chart(run.simulated_s);
  add_reach_bars(run, chart);
  const std::string bytes_legend = add_bytes_plot(run, chart);
  std::string legend;
  for (const Reach& reach : {kDirect, kRelayed, kCutOff, kAlone}) legend += swatch(reach.colour, reach.text);
  return "<h2>Radio</h2>\n<p>Two radios count as linked while they lose fewer than half of their packets.</p>\n" +
         chart.draw() + legend + "<br>" + bytes_legend + links_chart(run);
}

}  // namespace myotis::html
