#include "myotis/onboard/threaded_flight.h"

#include "myotis/io/calibration/lidar_imu_file.h"
#include "myotis/io/output_file.h"
#include "myotis/onboard/control_loop.h"
#include "myotis/onboard/navigation_loop.h"
#include "myotis/onboard/record_loop.h"
#include "myotis/onboard/save_loop.h"
#include "myotis/onboard/slam_loop.h"
#include "myotis/onboard/worker.h"
#include "myotis/uav/uav.h"

namespace myotis {
namespace {

using std::chrono::milliseconds;

class ThreadedFlight {
 public:
  ThreadedFlight(const FlightSetup& setup, const FlyOptions& options)
      : setup_(setup),
        options_(options),
        stages_(setup.uav, StageTiming::real(), &navigation_meter_),
        log_(setup.folder / "flight.mcap", setup.config.name, setup.uav, setup.config.log_mb_per_s, journal_),
        shared_{setup.config, setup.clock, setup.links, stages_, journal_, log_},
        rviz_(*setup.links.node, setup.config.name, setup.uav.rig),
        navigation_(shared_, setup.radio, rviz_, setup.saved),
        record_(shared_, rviz_, setup.folder, options.hand_back),
        save_(shared_, setup.state_file) {}

  void run() {
    Worker record("record", ThreadPriority::kLow, milliseconds(50), [&] { record_.step(); });
    Worker save("save", ThreadPriority::kNormal, milliseconds(20), [&] { save_.step(); });
    Worker slam("slam", ThreadPriority::kLow, milliseconds(100), [&] { slam_.step(); });
    Worker vision("vision", ThreadPriority::kLast, milliseconds(20), [&] { vision_.step(); });
    Worker navigation("navigation", ThreadPriority::kRaised, milliseconds(10), [&] { navigation_.step(); });
    Worker localization("localization", ThreadPriority::kHigh, milliseconds(10), [&] { localization_.step(); });
    Worker control("control", ThreadPriority::kRealTime, Uav::kControlPeriod, [&] {
      if (options_.stop() || navigation.failure()) shared_.stop_wanted = true;
      control_.step();
    });
    const std::array workers{&control, &localization, &navigation, &vision, &slam, &save, &record};
    if (!control.has_its_priority()) {
      journal_.add({setup_.clock.now(),
                    "control has no real-time priority, so other programs can delay it; use the systemd unit, or "
                    "allow it with 'ulimit -r 40'",
                    true});
    }
    while (!control_.has_let_go() && !control.failure()) {
      std::this_thread::sleep_for(milliseconds(50));
      tell_news(workers);
    }
    for (Worker* worker : workers) worker->stop();

    StageTimes cpu_s = navigation_meter_.usage().total_s;
    cpu_s[static_cast<std::size_t>(CpuStage::kControl)] += control.cpu_s();
    cpu_s[static_cast<std::size_t>(CpuStage::kLocalization)] += localization.cpu_s();
    cpu_s[static_cast<std::size_t>(CpuStage::kVision)] += vision.cpu_s();
    cpu_s[static_cast<std::size_t>(CpuStage::kSlam)] += slam.cpu_s();
    finish(control.has_its_priority(), cpu_s);
    tell_news(workers);
    if (!failures_.empty()) throw std::runtime_error("a thread failed: " + failures_.front());
  }

 private:
  void tell_news(std::span<Worker* const> workers) {
    for (const Worker* worker : workers) {
      const std::optional<std::string> failure = worker->failure();
      if (!failure || std::ranges::find(failures_, *failure) != failures_.end()) continue;
      failures_.push_back(*failure);
      journal_.add({setup_.clock.now(), "a thread has failed: " + *failure, true});
    }
    for (const JournalLine& line : journal_.since(lines_told_)) options_.tell(line);
  }

  void finish(bool real_time, const StageTimes& cpu_s) {
    save_.step();
    slam_.finish();
    OnboardFigures figures{.real_time = real_time,
                           .control_periods = control_.periods(),
                           .scans = localization_.counts(),
                           .depth_images = navigation_.depth_counts(),
                           .camera_frames = vision_.counts(),
                           .radio = setup_.radio.counts()};
    const auto unmapped = static_cast<long>(stages_.mail.localized_scans.dropped());
    figures.scans = {figures.scans.taken - unmapped, figures.scans.dropped + unmapped};
    record_.finish(figures, cpu_s);
    save_calibration();
    journal_.add({setup_.clock.now(), onboard_figures_text(figures)});
  }

  void save_calibration() {
    const OdometryFix& fix = stages_.localization.last_fix();
    if (stages_.config.localization != LocalizationMethod::kInertial || fix.time == Time()) return;
    try {
      write_whole_file(setup_.folder / "lidar-imu.yaml", lidar_imu_text(fix));
    } catch (const std::exception& error) {
      journal_.add({setup_.clock.now(), error.what(), true});
    }
  }

  const FlightSetup& setup_;
  const FlyOptions& options_;
  ThreadCpuMeter navigation_meter_;
  UavStages stages_;
  Journal journal_;
  FlightLog log_;
  OnboardState shared_;
  RvizPublisher rviz_;
  ControlLoop control_{shared_};
  LocalizationLoop localization_{shared_};
  VisionLoop vision_{shared_};
  SlamLoop slam_{shared_, setup_.folder};
  NavigationLoop navigation_;
  RecordLoop record_;
  SaveLoop save_;
  std::size_t lines_told_ = 0;
  std::vector<std::string> failures_;
};

}  // namespace

void fly_on_threads(const FlightSetup& setup, const FlyOptions& options) {
  std::make_unique<ThreadedFlight>(setup, options)->run();
}

}  // namespace myotis
