#pragma once

namespace CLI {
class App;
}

// Each adds `myotis NAME`, which runs from the subcommand's callback.
namespace myotis {

void add_simulate_command(CLI::App& app);
void add_campaign_command(CLI::App& app);
void add_check_command(CLI::App& app);
void add_schema_command(CLI::App& app);
void add_replay_command(CLI::App& app);
void add_merge_command(CLI::App& app);
void add_optimize_command(CLI::App& app);
void add_generate_command(CLI::App& app);
void add_render_command(CLI::App& app);
void add_base_command(CLI::App& app);
void add_briefing_command(CLI::App& app);
void add_keygen_command(CLI::App& app);

// The onboard build has these alone.
void add_fly_command(CLI::App& app);
void add_detect_command(CLI::App& app);
void add_calibrate_command(CLI::App& app);

}  // namespace myotis
