#include "myotis/replay/replay.h"

#include <fmt/format.h>

#include "myotis/replay/odometry_warnings.h"
#include "myotis/replay/replay_pipeline.h"
#include "myotis/replay/trajectory_error.h"

namespace myotis {
namespace {

void measure_against(const std::vector<TimedPose>& truth, ReplayRecord& record, Warnings& warnings) {
  record.error = trajectory_error(record.estimate(), truth);
  if (truth.empty() || record.error) return;
  warnings.add(
      fmt::format("the truth ({:.1f} to {:.1f} s) has poses for fewer than three scans ({:.1f} to {:.1f} s); put "
                  "both on one clock",
                  seconds(truth.front().time), seconds(truth.back().time), seconds(record.scans.front().time),
                  seconds(record.scans.back().time)));
}

/// The world is 0, and each recording's submaps count on from a multiple of `kIdsARecording`.
NumberedGraph numbered_graph(const TeamGraph& graph) {
  constexpr std::int64_t kIdsARecording = 1'000'000;
  NumberedGraph numbered{graph.kept_graph(), {0}};
  for (const TeamGraph::Entry& entry : graph.entries()) {
    numbered.ids.push_back(kIdsARecording * (entry.id.track.owner - 1) + entry.id.index + 1);
  }
  return numbered;
}

}  // namespace

JointReplay::JointReplay(ReplayOptions options) : options_(std::move(options)) {}

JointReplay::~JointReplay() = default;

void JointReplay::add(const Recording& recording, const std::filesystem::path& name, Warnings& warnings) {
  const ReplayPlan plan = plan_replay(recording, options_.overrides, name.string(), warnings);
  ReplayRecord record{.number = static_cast<NodeId>(records_.size() + 1),
                      .title = (name.has_filename() ? name : name.parent_path()).filename().string(),
                      .lidar_source = recording.clouds.name,
                      .motion_source = plan.motion_source,
                      .localization = *plan.settings.localization,
                      .scans_logged = recording.clouds.count};
  if (!slam_) slam_ = std::make_unique<Slam>(1, plan.settings.slam);
  auto pipeline = std::make_unique<ReplayPipeline>(plan, *slam_, record.number);
  const Stream<ReplayScan> scans = open_scans(recording, plan.settings.sweep_s, plan.timing, warnings);
  while (std::optional<ReplayScan> scan = scans()) {
    if (!record.scans.empty() && scan->shown <= record.scans.back().time) continue;
    pipeline->add(std::move(*scan), record);
    if (options_.on_progress) options_.on_progress(record);
    if (options_.stop && options_.stop()) {
      warnings.add(fmt::format("interrupted after {} of {} scans", record.scans.size(), record.scans_logged));
      break;
    }
  }
  pipeline->end();
  tell_odometry_troubles(record, warnings);
  measure_against(options_.truth, record, warnings);
  record.warnings = warnings.texts();
  pipelines_.push_back(std::move(pipeline));
  records_.push_back(std::move(record));
}

MergeRecord JointReplay::finish() {
  MergeRecord merge{std::move(records_), numbered_graph(slam_->graph())};
  for (std::size_t i = 0; i < pipelines_.size(); ++i) {
    ReplayRecord& record = merge.recordings[i];
    pipelines_[i]->complete(record);
    record.is_joined = i == 0 || slam_->graph().is_tied_to_world(pipelines_[i]->track());
    record.corrected_error = trajectory_error(record.slam.corrected, options_.truth);
    pipelines_[i].reset();
  }
  return merge;
}

ReplayRecord replay_recording(const Recording& recording, const std::filesystem::path& name,
                              const ReplayOptions& options, Warnings& warnings) {
  JointReplay replay(options);
  replay.add(recording, name, warnings);
  MergeRecord merge = replay.finish();
  merge.recordings.front().graph = std::move(merge.graph);
  return std::move(merge.recordings.front());
}

}  // namespace myotis
