#include "myotis/processes/firmware/sitl_parameters.h"

#include <fmt/format.h>

#include "myotis/processes/flight_controller.h"

namespace myotis {
namespace {

/// Of the rate loop, besides the rotors' own lag: a step of the physics, and the gyro's filter.
constexpr double kLoopDelayS = 0.012;
constexpr double kGyroFilterHz = 60;
/// The integral's gain, per second, over the proportional one.
constexpr double kIntegralRatePerS = 1;

/// The proportional gains of the roll, pitch and yaw rates, for a mixer that changes each motor's throttle by `mix` for
/// a command of 1.
Vec3 rate_gains(const VehicleSettings& vehicle, const Vec3& mix) {
  constexpr double kCrossoverTimesDelay = 0.55;
  constexpr double kYawShare = 0.4;
  const double crossover_per_s = kCrossoverTimesDelay / (vehicle.rotor_lag_s + kLoopDelayS);
  const Vec3 levers_m(vehicle.rotor_offset_m, vehicle.rotor_offset_m, vehicle.torque_per_thrust_m);
  const Vec3 full_torque = vehicle.max_thrust_n() * levers_m.cwiseProduct(mix);
  return crossover_per_s * Vec3(1, 1, kYawShare).cwiseProduct(vehicle.inertia_kgm2).cwiseQuotient(full_torque);
}

void add_rate_gains(Parameters& parameters, const std::array<std::string_view, 3>& prefixes, const Vec3& gains) {
  for (int axis = 0; axis < 3; ++axis) {
    parameters[fmt::format("{}P", prefixes[axis])] = gains[axis];
    parameters[fmt::format("{}I", prefixes[axis])] = kIntegralRatePerS * gains[axis];
    parameters[fmt::format("{}D", prefixes[axis])] = 0;
  }
}

Parameters px4_tuning(const VehicleSettings& vehicle) {
  Parameters parameters{{"MPC_THR_HOVER", hover_thrust_of(vehicle)},
                        {"IMU_GYRO_CUTOFF", kGyroFilterHz},
                        {"MPC_LAND_SPEED", 0.6},
                        {"COM_DISARM_PRFLT", -1}};
  constexpr double kDiagonal = std::numbers::sqrt2 / 2;
  add_rate_gains(parameters, {"MC_ROLLRATE_", "MC_PITCHRATE_", "MC_YAWRATE_"},
                 rate_gains(vehicle, {kDiagonal, kDiagonal, 1}));
  return parameters;
}

Parameters px4_board(const Scenario& scenario) {
  constexpr double kSimulatedImu = 1310988;
  constexpr double kNoSupplyCheck = 894281;
  constexpr int kFirstMotor = 101;
  Parameters parameters{{"MAV_TYPE", 2},
                        {"MAV_SYS_ID", system_id_of(scenario.processes)},
                        {"MAV_PROTO_VER", 2},
                        {"CAL_ACC0_ID", kSimulatedImu},
                        {"CAL_GYRO0_ID", kSimulatedImu},
                        {"IMU_INTEG_RATE", 1 / kPhysicsStepS},
                        {"SYS_HAS_MAG", 0},
                        {"SYS_HAS_GPS", 0},
                        {"CBRK_SUPPLY_CHK", kNoSupplyCheck},
                        {"COM_CPU_MAX", -1},
                        {"BAT1_N_CELLS", 4},
                        {"BAT1_V_LOAD_DROP", 0},
                        {"SIM_BAT_DRAIN", std::max(scenario.battery_s, 1.0)},
                        {"SIM_BAT_MIN_PCT", 0},
                        {"COM_RC_IN_MODE", 0},
                        {"RC_CHAN_CNT", 8},
                        {"RC_MAP_ROLL", 1},
                        {"RC_MAP_PITCH", 2},
                        {"RC_MAP_THROTTLE", 3},
                        {"RC_MAP_YAW", 4},
                        {"CA_AIRFRAME", 0},
                        {"CA_ROTOR_COUNT", 4},
                        {"THR_MDL_FAC", 0}};
  const VehicleSettings& vehicle = scenario.vehicle;
  // Forward, right, and 1 for a rotor that turns anticlockwise.
  const std::array<Vec3, 4> motors{Vec3(1, 1, 1), Vec3(-1, -1, 1), Vec3(1, -1, -1), Vec3(-1, 1, -1)};
  for (int i = 0; i < std::ssize(motors); ++i) {
    parameters[fmt::format("CA_ROTOR{}_PX", i)] = motors[i].x() * vehicle.rotor_offset_m;
    parameters[fmt::format("CA_ROTOR{}_PY", i)] = motors[i].y() * vehicle.rotor_offset_m;
    parameters[fmt::format("CA_ROTOR{}_KM", i)] = motors[i].z() * vehicle.torque_per_thrust_m;
    parameters[fmt::format("PWM_MAIN_FUNC{}", i + 1)] = kFirstMotor + i;
  }
  return parameters;
}

Parameters ardupilot_tuning(const VehicleSettings& vehicle) {
  Parameters parameters{{"MOT_THST_HOVER", hover_thrust_of(vehicle)},
                        {"INS_GYRO_FILTER", kGyroFilterHz},
                        {"ATC_RAT_RLL_FLTT", 0},
                        {"ATC_RAT_PIT_FLTT", 0},
                        {"ATC_RAT_YAW_FLTE", 0},
                        {"DISARM_DELAY", 0}};
  add_rate_gains(parameters, {"ATC_RAT_RLL_", "ATC_RAT_PIT_", "ATC_RAT_YAW_"},
                 rate_gains(vehicle, Vec3::Constant(0.5)));
  return parameters;
}

Parameters ardupilot_board(const Scenario& scenario) {
  constexpr double kMahPerAmpereSecond = 1 / 3.6;
  constexpr double kLowShare = 0.05;
  const double capacity_mah = std::ceil(kSitlCurrentA * scenario.battery_s * kMahPerAmpereSecond);
  return {{"FRAME_CLASS", 1},
          {"FRAME_TYPE", 1},
          {"SYSID_THISMAV", system_id_of(scenario.processes)},
          {"SERIAL0_PROTOCOL", 2},
          {"SERIAL1_PROTOCOL", -1},
          {"SERIAL2_PROTOCOL", 2},
          {"SERIAL2_BAUD", 921},
          {"GPS1_TYPE", 0},
          {"GPS_TYPE", 0},
          {"COMPASS_ENABLE", 0},
          {"LOG_BACKEND_TYPE", 0},
          {"TERRAIN_ENABLE", 0},
          // One IMU, which adds no drift to ours.
          {"SIM_IMU_COUNT", 1},
          {"INS_ENABLE_MASK", 1},
          {"EK3_IMU_MASK", 1},
          {"INS_FAST_SAMPLE", 0},
          {"INS_GYR_CAL", 1},
          {"SIM_DRIFT_SPEED", 0},
          {"SIM_TERRAIN", 0},
          {"SIM_RATE_HZ", 1000},
          {"INS_ACC2OFFS_X", 0},
          {"INS_ACC2OFFS_Y", 0},
          {"INS_ACC2OFFS_Z", 0},
          {"INS_ACC2SCAL_X", 1},
          {"INS_ACC2SCAL_Y", 1},
          {"INS_ACC2SCAL_Z", 1},
          {"BATT_MONITOR", 4},
          {"BATT_CAPACITY", capacity_mah},
          {"BATT_LOW_MAH", std::ceil(kLowShare * capacity_mah)},
          {"BATT_LOW_VOLT", 0},
          {"MOT_THST_EXPO", 0},
          {"MOT_SPIN_ARM", 0.01},
          {"MOT_SPIN_MIN", 0.02},
          {"MOT_SPIN_MAX", 1},
          {"MOT_PWM_MIN", 1000},
          {"MOT_PWM_MAX", 2000},
          {"FLTMODE_CH", 0},
          {"RC1_MIN", 1000},
          {"RC1_MAX", 2000},
          {"RC2_MIN", 1000},
          {"RC2_MAX", 2000},
          {"RC3_MIN", 1000},
          {"RC3_MAX", 2000},
          {"RC4_MIN", 1000},
          {"RC4_MAX", 2000}};
}

/// Its sensors' calibration and mounts, its ports and its outputs.
bool describes_a_board(std::string_view name) {
  constexpr std::array kPrefixes{"AHRS_ORIENT", "AHRS_TRIM",   "BARO",     "BAT1_",    "BATT_AMP", "BATT_CURR",
                                 "BATT_VOLT",   "BRD_",        "CAL_",     "CAN_",     "CA_",      "COMPASS_",
                                 "EKF2_MULTI",  "FLOW_",       "GPS",      "INS_ACC1", "INS_ACC2", "INS_ACC3",
                                 "INS_ACCOFFS", "INS_ACCSCAL", "INS_ACC_", "INS_GYR1", "INS_GYR2", "INS_GYR3",
                                 "INS_GYROFFS", "INS_GYR_",    "INS_POS",  "INS_TCAL", "MOT_BAT_", "MOT_PWM",
                                 "NET_",        "PWM_",        "RC",       "RNGFND",   "SENS_",    "SERIAL",
                                 "SERVO",       "SIM_",        "SYS_",     "TC_",      "UAVCAN"};
  return std::ranges::any_of(kPrefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

}  // namespace

Parameters sitl_parameters(const Scenario& scenario) {
  const Firmware firmware = firmware_of(scenario.processes);
  const bool px4 = firmware == Firmware::kPx4;
  Parameters given = scenario.processes.parameters;
  std::erase_if(given, [](const auto& parameter) { return describes_a_board(parameter.first); });
  // A merge keeps what is there.
  Parameters parameters = px4 ? px4_board(scenario) : ardupilot_board(scenario);
  parameters.merge(given);
  parameters.merge(px4 ? px4_tuning(scenario.vehicle) : ardupilot_tuning(scenario.vehicle));
  parameters.merge(advised_parameters(firmware, {}, system_id_of(scenario.processes)));
  return parameters;
}

}  // namespace myotis
