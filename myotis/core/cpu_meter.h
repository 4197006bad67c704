#pragma once

#include <array>
#include <string_view>

namespace myotis {

/// What a UAV's CPU time is spent on.
enum class CpuStage { kControl, kLocalization, kSlam, kMapping, kSearchAndPlanning, kVision, kRadio, kSimulator };
/// As written in files, in the order of CpuStage.
inline constexpr std::array<std::string_view, 8> kCpuStageNames{
    "control", "localization", "slam", "mapping", "search_and_planning", "vision", "radio", "simulator"};

/// Lets the caller time onboard code, which reads no clock. Nothing comes back, so it cannot change what the UAV does.
class CpuMeter {
 public:
  virtual ~CpuMeter() = default;

  /// Stages nest, and only the innermost is charged. Each leave() comes on the thread of its enter().
  virtual void enter(CpuStage stage) = 0;
  virtual void leave() = 0;
};

/// Charges its lifetime to a stage. The meter may be null.
class CpuScope {
 public:
  CpuScope(CpuMeter* meter, CpuStage stage) : meter_(meter) {
    if (meter_ != nullptr) meter_->enter(stage);
  }
  ~CpuScope() {
    if (meter_ != nullptr) meter_->leave();
  }
  CpuScope(const CpuScope&) = delete;
  CpuScope& operator=(const CpuScope&) = delete;

 private:
  CpuMeter* meter_;
};

}  // namespace myotis
