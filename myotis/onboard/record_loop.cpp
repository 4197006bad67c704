#include "myotis/onboard/record_loop.h"

#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/mission/frames.h"

namespace myotis {

RecordLoop::RecordLoop(OnboardState& shared, RvizPublisher& rviz, std::filesystem::path folder,
                       const std::filesystem::path& hand_back)
    : shared_(shared), rviz_(rviz), folder_(std::move(folder)) {
  if (!hand_back.empty()) hand_back_.emplace(hand_back);
}

void RecordLoop::step() {
  while (std::optional<JournalLine> line = shared_.control_lines.take(Time::max())) shared_.journal.add(*line);
  while (const std::optional<Pose> frame = shared_.world_frames.take(Time::max())) T_world_odom_ = *frame;
  std::vector<ControlSample> samples;
  std::vector<TimedPose> poses;
  while (std::optional<ControlSample> sample = shared_.control_samples.take(Time::max())) {
    sample->state = transformed(T_world_odom_, sample->state);
    if (sample->airborne && !std::exchange(has_flown_, true)) cpu_from_ = cpu_mark();
    samples.push_back(*sample);
    poses.push_back({sample->state.time, sample->state.pose()});
  }
  if (!samples.empty()) rviz_.publish_state(samples.back().state);
  if (hand_back_) hand_back_->add(samples);
  shared_.log.write(shared_.clock.now(), poses);
  if (std::optional<UavRecord> record = shared_.final_record.take(Time::max())) keep(std::move(*record));
}

void RecordLoop::keep(UavRecord record) {
  // The crew may pull the battery at any time after the landing.
  cpu_until_ = cpu_mark();
  shared_.log.close(shared_.clock.now());
  write_file("map.ply", ply_bytes(record.occupied_centres));
  write_file("map.bt", octomap_bytes(record));
  record_ = std::move(record);
}

void RecordLoop::write_file(std::string_view name, std::string_view bytes) {
  try {
    write_whole_file(folder_ / name, bytes);
  } catch (const std::system_error& error) {
    shared_.journal.add({shared_.clock.now(), error.what(), true});
  }
}

void RecordLoop::finish(OnboardFigures& figures, const StageTimes& cpu_s) {
  step();
  if (!record_) keep(shared_.stages.navigation.record());
  figures.cpu_share = (cpu_until_->cpu_s - cpu_from_.cpu_s) / seconds(cpu_until_->time - cpu_from_.time);
  figures.peak_memory_mb = ProcessUsage::so_far().peak_memory_mb;
  write_file("timing.json", onboard_figures_json(figures));
  record_->slam = shared_.stages.slam.record();
  if (hand_back_) hand_back_->finish(*record_, cpu_s);
}

}  // namespace myotis
