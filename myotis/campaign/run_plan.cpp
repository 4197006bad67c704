#include "myotis/campaign/run_plan.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/output_file.h"
#include "myotis/io/text_file.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/vision/detector_network.h"

namespace myotis {
namespace {

std::size_t hash_of_items(const auto& items) {
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
}

/// Of the scenario as understood: a comment or a moved folder changes nothing, and an edited tile or network does.
std::size_t hash_of_scenario(const Scenario& scenario) {
  std::vector<std::size_t> parts{hash_of_items(scenario.text)};
  const auto add = [&](const Mesh& mesh) {
    parts.push_back(hash_of_items(mesh.vertices));
    parts.push_back(hash_of_items(mesh.triangles));
  };
  add(scenario.mesh);
  for (const Scenario::Artifact& artifact : scenario.artifacts) add(artifact.mesh);
  if (const auto& network = scenario.uav_config.network) {
    parts.push_back(hash_of_items(network->onnx));
    for (const auto& [index, kind] : network->classes) {
      parts.insert(parts.end(), {static_cast<std::size_t>(index), static_cast<std::size_t>(kind)});
    }
  }
  return hash_of_items(parts);
}

std::filesystem::path scenario_file_for(const Campaign::Entry& scenario, const std::filesystem::path& out) {
  if (!scenario.file.empty()) return absolute(scenario.file);
  std::filesystem::path blank = out / "generated" / (scenario.name + ".yaml");
  write_whole_file(blank, "format: 1\n");
  return blank;
}

/// All but the seed.
CampaignRun run_without_seed(const Campaign::Entry& scenario, const Campaign::Entry& override_entry,
                             const std::filesystem::path& program, const std::filesystem::path& out) {
  const std::filesystem::path file = scenario_file_for(scenario, out);
  std::vector<std::string> assignments = scenario.assignments;
  assignments.insert(assignments.end(), override_entry.assignments.begin(), override_entry.assignments.end());
  CampaignRun run{.scenario = scenario.name,
                  .override_name = override_entry.name,
                  .folder = out / "runs" / scenario.name / override_entry.name,
                  .command = {program, "simulate", file, "--threads", "1"}};
  for (const std::string& assignment : assignments) run.command.insert(run.command.end(), {"--set", assignment});
  try {
    if (!exists(file)) {
      throw InputError(file.string() + " does not exist; name its folder with --scenarios or MYOTIS_SCENARIOS");
    }
    run.fingerprint = fmt::format("{:016x}", hash_of_scenario(load_scenario(file, assignments)));
  } catch (const InputError& error) {
    run.failure = fmt::format("{}: {}", scenario.where, error.what());
  }
  return run;
}

}  // namespace

std::vector<CampaignRun> plan_campaign_runs(const Campaign& campaign, const std::filesystem::path& program,
                                            const std::filesystem::path& out) {
  const std::size_t program_hash = hash_of_items(read_file_bytes(program));
  std::vector<CampaignRun> runs;
  for (const Campaign::Entry& scenario : campaign.scenarios) {
    for (const Campaign::Entry& override_entry : campaign.overrides) {
      const CampaignRun common = run_without_seed(scenario, override_entry, program, out);
      for (const int seed : campaign.seeds) {
        CampaignRun& run = runs.emplace_back(common);
        run.seed = seed;
        run.folder /= fmt::format("seed-{}", seed);
        run.command.insert(run.command.end(), {"--seed", std::to_string(seed), "--out", run.folder});
        run.fingerprint =
            fmt::format("format 1 program {:016x} scenario {} seed {}", program_hash, common.fingerprint, seed);
      }
    }
  }
  return runs;
}

}  // namespace myotis
