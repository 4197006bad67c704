#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "myotis/cli/commands.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/g2o_file.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/output_file.h"
#include "myotis/io/run_claim.h"
#include "myotis/slam/graph/robust_solver.h"

namespace myotis {
namespace {

struct OptimizeArguments {
  std::string graph;
  std::string out;
  bool force = false;
};

/// In order of id, with the id in place of a time.
std::string poses_by_id(const NumberedGraph& numbered) {
  std::vector<std::pair<std::int64_t, std::size_t>> order;
  order.reserve(numbered.ids.size());
  for (const std::int64_t id : numbered.ids) order.emplace_back(id, order.size());
  std::ranges::sort(order);
  std::string text;
  for (const auto& [id, node] : order) text += fmt::format("{} {}\n", id, g2o_pose_text(numbered.graph.nodes[node]));
  return text;
}

void optimize(const OptimizeArguments& arguments) {
  const InputGuard inputs;
  NumberedGraph numbered = read_g2o_file(arguments.graph);
  const std::filesystem::path out = arguments.out;
  const FileLock claim = check_run_folder(out, arguments.force, {"graph.g2o", "poses.tum", "rejected.csv"});

  const std::vector<bool> kept = solve_pose_graph(numbered.graph);
  const std::vector<PoseEdge> edges = std::exchange(numbered.graph.edges, {});
  std::string rejected = "from,to\n";
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (kept[i]) {
      numbered.graph.edges.push_back(edges[i]);
    } else {
      rejected += fmt::format("{},{}\n", numbered.ids[edges[i].from], numbered.ids[edges[i].to]);
    }
  }
  write_whole_file(out / "graph.g2o", g2o_text(numbered));
  write_whole_file(out / "poses.tum", poses_by_id(numbered));
  write_whole_file(out / "rejected.csv", rejected);
  say("{} poses; {} of {} closures rejected\nPoses: {}\n", numbered.ids.size(), std::ranges::count(kept, false),
      std::ranges::count(edges, true, &PoseEdge::is_closure), (out / "poses.tum").string());
}

}  // namespace

void add_optimize_command(CLI::App& app) {
  const auto arguments = std::make_shared<OptimizeArguments>();
  CLI::App& command = *app.add_subcommand("optimize", "Solve a pose graph, and reject its false closures");
  command.add_option("graph", arguments->graph, "A 3D graph in g2o's text format")->required();
  command.add_option("--out", arguments->out, "The folder for the results")->type_name("DIR")->required();
  command.add_flag("--force", arguments->force, "Replace the results that DIR holds");
  command.footer("Example:\n  myotis optimize runs/walk/graph.g2o --out runs/solved");
  command.callback([arguments] { optimize(*arguments); });
}

}  // namespace myotis
