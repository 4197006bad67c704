#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <variant>

// The MAVLink messages in use, laid out as on the wire: fields are sorted by size there, so none needs padding.
// Trailing fields that we have no use for are left out. kBytes is the length without the struct's own padding.
namespace myotis::mavlink {

inline constexpr std::uint8_t kAutopilotComponent = 1;
inline constexpr std::uint8_t kGroundStationComponent = 190;
inline constexpr std::uint8_t kOnboardComputerComponent = 191;

struct Heartbeat {
  static constexpr std::uint8_t kId = 0, kCrcExtra = 50, kBytes = 9;
  static constexpr std::uint8_t kQuadrotor = 2, kGroundStation = 6, kOnboardController = 18;
  static constexpr std::uint8_t kNoAutopilot = 8;
  static constexpr std::uint8_t kCustomMode = 1, kArmed = 128;
  static constexpr std::uint8_t kBooting = 1, kStandby = 3, kActive = 4, kCritical = 5;
  std::uint32_t custom_mode;
  std::uint8_t type, autopilot, base_mode, system_status, mavlink_version;
};

struct SysStatus {
  static constexpr std::uint8_t kId = 1, kCrcExtra = 124, kBytes = 31;
  static constexpr std::uint32_t kRcReceiver = 1 << 16;
  std::uint32_t sensors_present, sensors_enabled, sensors_healthy;
  std::uint16_t load, battery_mv;
  std::int16_t battery_ca;
  std::array<std::uint16_t, 6> errors;
  std::int8_t remaining_percent;
};

struct ParamRequestRead {
  static constexpr std::uint8_t kId = 20, kCrcExtra = 214, kBytes = 20;
  /// -1 to ask by name.
  std::int16_t index;
  std::uint8_t target_system, target_component;
  std::array<char, 16> name;
};

struct ParamValue {
  static constexpr std::uint8_t kId = 22, kCrcExtra = 220, kBytes = 25;
  static constexpr std::uint8_t kInt32 = 6, kFloat = 9;
  /// ArduPilot converts integers to float; PX4 copies their bits.
  float value;
  std::uint16_t count, index;
  std::array<char, 16> name;
  std::uint8_t type;
};

struct ParamSet {
  static constexpr std::uint8_t kId = 23, kCrcExtra = 168, kBytes = 23;
  float value;
  std::uint8_t target_system, target_component;
  std::array<char, 16> name;
  std::uint8_t type;
};

struct AttitudeQuaternion {
  static constexpr std::uint8_t kId = 31, kCrcExtra = 246, kBytes = 32;
  std::uint32_t time_boot_ms;
  std::array<float, 4> q_ned_frd;
  std::array<float, 3> rates;
};

struct SetGpsGlobalOrigin {
  static constexpr std::uint8_t kId = 48, kCrcExtra = 41, kBytes = 13;
  std::int32_t latitude_deg_e7, longitude_deg_e7, altitude_mm;
  std::uint8_t target_system;
};

struct RcChannels {
  static constexpr std::uint8_t kId = 65, kCrcExtra = 118, kBytes = 42;
  std::uint32_t time_boot_ms;
  std::array<std::uint16_t, 18> pulses_us;
  std::uint8_t count, rssi;
};

struct CommandLong {
  static constexpr std::uint8_t kId = 76, kCrcExtra = 152, kBytes = 33;
  static constexpr std::uint16_t kSetMode = 176, kArmOrDisarm = 400, kSetMessageInterval = 511, kRequestMessage = 512;
  std::array<float, 7> params;
  std::uint16_t command;
  std::uint8_t target_system, target_component, confirmation;
};

struct CommandAck {
  static constexpr std::uint8_t kId = 77, kCrcExtra = 143, kBytes = 3;
  static constexpr std::uint8_t kAccepted = 0, kRejectedForNow = 1, kDenied = 2, kUnsupported = 3, kInProgress = 5;
  std::uint16_t command;
  std::uint8_t result;
};

struct SetAttitudeTarget {
  static constexpr std::uint8_t kId = 82, kCrcExtra = 49, kBytes = 39;
  static constexpr std::uint8_t kRatesAndThrust = 128, kAttitudeAndThrust = 7;
  std::uint32_t time_boot_ms;
  std::array<float, 4> q_ned_frd;
  std::array<float, 3> rates;
  float thrust;
  std::uint8_t target_system, target_component, type_mask;
};

struct HilActuatorControls {
  static constexpr std::uint8_t kId = 93, kCrcExtra = 47, kBytes = 81;
  std::uint64_t time_us, flags;
  /// A motor's is 0..1.
  std::array<float, 16> controls;
  std::uint8_t mode;
};

struct HighresImu {
  static constexpr std::uint8_t kId = 105, kCrcExtra = 93, kBytes = 62;
  static constexpr std::uint16_t kAccelerometerAndGyro = 0x3f;
  std::uint64_t time_us;
  std::array<float, 3> acceleration, rates;
  std::array<float, 7> compass_and_barometer;
  std::uint16_t fields_updated;
};

struct HilSensor {
  static constexpr std::uint8_t kId = 107, kCrcExtra = 108, kBytes = 64;
  static constexpr std::uint32_t kAccelerometerAndGyro = 0x3f, kBarometer = 0x1a00;
  std::uint64_t time_us;
  std::array<float, 3> acceleration, rates, compass;
  float pressure_hpa, differential_hpa, pressure_height_m, temperature_c;
  std::uint32_t fields_updated;
};

struct Timesync {
  static constexpr std::uint8_t kId = 111, kCrcExtra = 34, kBytes = 16;
  /// The answerer's clock, 0 in a question; and the asker's.
  std::int64_t answered_ns, asked_ns;
};

struct BatteryStatus {
  static constexpr std::uint8_t kId = 147, kCrcExtra = 154, kBytes = 40;
  std::int32_t consumed_mah, consumed_hj;
  std::int16_t temperature_cdeg;
  std::array<std::uint16_t, 10> cells_mv;
  std::int16_t current_ca;
  std::uint8_t id, function, type;
  /// -1 if unknown.
  std::int8_t remaining_percent;
  /// 0 if unknown.
  std::int32_t remaining_s;
};

struct AutopilotVersion {
  static constexpr std::uint8_t kId = 148, kCrcExtra = 178, kBytes = 60;
  std::uint64_t capabilities, uid;
  /// From the last byte back: major, minor, patch.
  std::array<std::uint8_t, 4> firmware;
  std::array<std::uint32_t, 3> other_versions;
  std::uint16_t vendor, product;
  std::array<std::uint8_t, 24> commits;
};

/// In the flags of the next two: the estimator has a horizontal velocity, and a position in some frame.
inline constexpr std::uint16_t kHorizontalVelocityAndPosition = 2 | 8;

/// ArduPilot's.
struct EkfStatusReport {
  static constexpr std::uint8_t kId = 193, kCrcExtra = 71, kBytes = 22;
  std::array<float, 5> variances;
  std::uint16_t flags;
};

/// PX4's.
struct EstimatorStatus {
  static constexpr std::uint8_t kId = 230, kCrcExtra = 163, kBytes = 42;
  std::uint64_t time_us;
  std::array<float, 8> ratios_and_accuracies;
  std::uint16_t flags;
};

struct ExtendedSysState {
  static constexpr std::uint8_t kId = 245, kCrcExtra = 130, kBytes = 2;
  static constexpr std::uint8_t kOnGround = 1, kInAir = 2;
  std::uint8_t vtol_state, landed_state;
};

struct StatusText {
  static constexpr std::uint8_t kId = 253, kCrcExtra = 83, kBytes = 54;
  /// Lower is graver.
  static constexpr std::uint8_t kWarning = 4;
  std::uint8_t severity;
  std::array<char, 50> text;
  std::array<std::uint8_t, 2> id;
  /// Above 0, the text goes on from the last one's.
  std::uint8_t chunk;
};

struct Odometry {
  static constexpr std::uint16_t kId = 331;
  static constexpr std::uint8_t kCrcExtra = 91, kBytes = 230;
  static constexpr std::uint8_t kLocalNed = 1, kBodyFrd = 12, kLocalFrd = 20;
  std::uint64_t time_us;
  std::array<float, 3> position;
  std::array<float, 4> q_ned_frd;
  /// In `child_frame`.
  std::array<float, 3> velocity, rates;
  /// NaN if unknown.
  std::array<float, 21> pose_covariance, velocity_covariance;
  std::uint8_t frame, child_frame;
};

using Message = std::variant<Heartbeat, ParamRequestRead, ParamValue, AttitudeQuaternion, RcChannels, CommandLong,
                             CommandAck, SetAttitudeTarget, HighresImu, Timesync, BatteryStatus, ExtendedSysState,
                             StatusText, SysStatus, ParamSet, HilActuatorControls, HilSensor, AutopilotVersion,
                             EkfStatusReport, EstimatorStatus, Odometry, SetGpsGlobalOrigin>;

inline std::uint16_t id_of(const Message& message) {
  return std::visit([](const auto& known) -> std::uint16_t { return known.kId; }, message);
}

/// A text that fills its field has no NUL.
template <std::size_t kSize>
std::string_view text_of(const std::array<char, kSize>& field) {
  const std::string_view whole(field.data(), kSize);
  return whole.substr(0, whole.find('\0'));
}

/// As much of `text` as fits.
template <std::size_t kSize>
std::array<char, kSize> field_of(std::string_view text) {
  std::array<char, kSize> field{};
  std::ranges::copy(text.substr(0, kSize), field.begin());
  return field;
}

}  // namespace myotis::mavlink
