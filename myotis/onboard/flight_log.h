#pragma once

#include <optional>

#include "myotis/io/recording/flight_recorder.h"
#include "myotis/mission/uav_config.h"
#include "myotis/onboard/journal.h"
#include "myotis/uav/mailbox.h"

namespace myotis {

/// The MCAP file of a flight. Within its rate, the IMU comes first, then scans, then one image a second of each camera.
/// If the disk fills or fails, the log ends and says so in the journal; nothing throws.
class FlightLog {
 public:
  /// A rate of 0 writes no file. It stops while the disk has `reserve_bytes` left for the UAV's other files.
  FlightLog(const std::filesystem::path& file, const std::string& name, const UavConfig& config, double mb_per_s,
            Journal& journal, std::uintmax_t reserve_bytes = 200'000'000);

  /// One thread may offer each kind of reading, and never waits.
  void offer(const ImuSample& sample) { imu_.post(Time::min(), sample); }
  void offer(const LidarScan& scan) { scans_.post(Time::min(), scan); }
  void offer(const DepthImage& image);
  void offer(const CameraImage& image);

  /// These serve one thread. write() takes what was offered, and the journal's new lines.
  void write(Time now, std::span<const TimedPose> poses);
  void close(Time now);

 private:
  void write_readings();
  /// Spends `bytes` if the allowance then stays above `kept_share` of a second's.
  bool affords(std::size_t bytes, double kept_share);
  void guarded(Time now, const auto& action);

  std::filesystem::path file_;
  double bytes_per_s_;
  std::uintmax_t reserve_bytes_;
  Journal& journal_;
  std::size_t lines_read_ = 0;
  std::optional<FlightRecorder> recorder_;
  double allowance_bytes_;
  std::optional<Time> last_write_;
  Interval disk_check_{std::chrono::seconds(1)};

  Mailbox<ImuSample> imu_{2048};
  Mailbox<LidarScan> scans_{16};
  Mailbox<DepthImage> depth_images_{16};
  Mailbox<CameraImage> images_{8};
  std::vector<Interval> depth_paces_;
  std::vector<Interval> image_paces_;
};

}  // namespace myotis
