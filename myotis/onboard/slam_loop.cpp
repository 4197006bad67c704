#include "myotis/onboard/slam_loop.h"

#include "myotis/io/output_file.h"
#include "myotis/io/pose_texts.h"

namespace myotis {

void SlamLoop::step() {
  const bool changed = shared_.stages.slam.step(shared_.clock.now());
  if (shared_.finished() && (changed || !has_written_)) write_files();
}

void SlamLoop::finish() {
  shared_.stages.slam.catch_up(shared_.clock.now());
  write_files();
}

void SlamLoop::write_files() {
  has_written_ = true;
  const SlamRecord record = shared_.stages.slam.record();
  if (record.corrected.empty()) return;
  try {
    write_whole_file(folder_ / "corrected.tum", tum_text(record.corrected));
    write_whole_file(folder_ / "closures.csv", closures_csv(record));
  } catch (const std::system_error& error) {
    shared_.journal.add({shared_.clock.now(), error.what(), true});
  }
}

}  // namespace myotis
