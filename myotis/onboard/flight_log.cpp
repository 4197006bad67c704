#include "myotis/onboard/flight_log.h"

#include <fmt/format.h>

#include "myotis/config/flown_settings.h"

namespace myotis {
namespace {

/// Just short of a second, so that a frame that comes a little early is not passed over.
constexpr Duration kLoggedImagePeriod = std::chrono::milliseconds(950);
constexpr std::size_t kImuMessageBytes = 360;
/// Images leave this much of a second's allowance to the scans.
constexpr double kShareKeptForScans = 0.5;

}  // namespace

void FlightLog::guarded(Time now, const auto& action) {
  try {
    action();
  } catch (const std::system_error& error) {
    journal_.add({now, fmt::format("the flight log has ended, and the flight goes on: {}", error.what()), true});
    recorder_.reset();
  }
}

FlightLog::FlightLog(const std::filesystem::path& file, const std::string& name, const UavConfig& config,
                     double mb_per_s, Journal& journal, std::uintmax_t reserve_bytes)
    : file_(file),
      bytes_per_s_(mb_per_s * 1e6),
      reserve_bytes_(reserve_bytes),
      journal_(journal),
      allowance_bytes_(bytes_per_s_),
      depth_paces_(config.rig.depth_cameras.size(), Interval(kLoggedImagePeriod)),
      image_paces_(config.rig.colour_cameras.size(), Interval(kLoggedImagePeriod)) {
  if (mb_per_s > 0) guarded(Time(), [&] { recorder_.emplace(file, name, config.rig, replay_settings_of(config)); });
}

void FlightLog::offer(const DepthImage& image) {
  if (depth_paces_[image.camera].due(image.time)) depth_images_.post(Time::min(), image);
}

void FlightLog::offer(const CameraImage& image) {
  if (image_paces_[image.camera].due(image.time)) images_.post(Time::min(), image);
}

bool FlightLog::affords(std::size_t bytes, double kept_share) {
  const double left = allowance_bytes_ - static_cast<double>(bytes);
  if (left < kept_share * bytes_per_s_) return false;
  allowance_bytes_ = left;
  return true;
}

void FlightLog::write_readings() {
  while (const std::optional<ImuSample> sample = imu_.take(Time::max())) {
    allowance_bytes_ -= kImuMessageBytes;
    recorder_->add(*sample);
  }
  while (const std::optional<LidarScan> scan = scans_.take(Time::max())) {
    if (affords(scan->points.size() * sizeof(LidarPoint), 0)) recorder_->add(*scan);
  }
  while (const std::optional<DepthImage> image = depth_images_.take(Time::max())) {
    if (affords(image->depth_m.size() * sizeof(float), kShareKeptForScans)) recorder_->add(*image);
  }
  while (const std::optional<CameraImage> image = images_.take(Time::max())) {
    if (affords(image->pixels.bytes.size(), kShareKeptForScans)) recorder_->add(*image);
  }
}

void FlightLog::write(Time now, std::span<const TimedPose> poses) {
  if (!recorder_) return;
  const double earned_bytes = bytes_per_s_ * seconds(now - last_write_.value_or(now));
  allowance_bytes_ = std::min(allowance_bytes_ + earned_bytes, bytes_per_s_);
  last_write_ = now;
  guarded(now, [&] {
    write_readings();
    for (const TimedPose& pose : poses) recorder_->add_poses(pose.time, pose.T_world_body, std::nullopt);
    for (const JournalLine& line : journal_.since(lines_read_))
      recorder_->add_event(std::max(line.time, Time()), line.text);
    if (disk_check_.due(now) && std::filesystem::space(file_).available < reserve_bytes_) {
      recorder_->close();
      throw std::system_error(ENOSPC, std::generic_category(), file_.string());
    }
  });
}

void FlightLog::close(Time now) {
  write(now, {});
  if (recorder_) guarded(now, [&] { recorder_->close(); });
  recorder_.reset();
}

}  // namespace myotis
