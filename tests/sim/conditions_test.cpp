#include <complex>
#include <sstream>

#include "myotis/scenario/scenario_file.h"
#include "myotis/sim/mission/arena.h"
#include "tests/io/scratch_folder.h"
#include "tests/sim/test_worlds.h"

// Each error is set as a user sets it, and measured by what the craft does and what its sensors give.
namespace myotis {
namespace {

const std::string kPassageScenario = R"(
world: {boxes: [{min: [-60, -3, -1], max: [60, 3, 0]}, {min: [-60, -3, 4], max: [60, 3, 5]},
                {min: [-60, -3, 0], max: [60, -2, 4]}, {min: [-60, 2, 0], max: [60, 3, 4]}]}
uavs: [{start: [0, 0, 1]}]
detector: modelled
sensors: {lidar: {noise_m: 0}, depth: {noise_share: 0}, detector: {false_box_share: 0, edge_noise_share: 0}}
)";

constexpr double kHoverThrottle = 3.3 * kGravityMps2 / 70.596;

class CraftInPassage {
 public:
  explicit CraftInPassage(const std::vector<std::string>& overrides, std::uint64_t seed = 1)
      : scenario_(parse_scenario(kPassageScenario, "passage.yaml", overrides, {})),
        arena_(scenario_, build_scene(scenario_), seed),
        craft(arena_.crafts.front()),
        surroundings_(arena_.surroundings_of(craft, Time())) {}

  std::vector<ImuSample> hold(const RateCommand& command, double span_s) {
    std::vector<ImuSample> samples;
    for (long step = std::lround(span_s / kPhysicsStepS); step > 0; --step) {
      samples.push_back(craft.step(command, surroundings_, true).value());
    }
    return samples;
  }

  /// A pilot who knows the truth holds it at `place`. Gives the IMU's samples.
  std::vector<ImuSample> hover(const Vec3& place, double span_s) {
    std::vector<ImuSample> samples;
    while (static_cast<double>(samples.size()) * kPhysicsStepS < span_s) {
      const VehicleState& state = craft.state();
      const Vec3 force = state.orientation.conjugate() *
                         (2 * (place - state.position) - 3 * state.velocity + Vec3(0, 0, kGravityMps2));
      const Vec3 rates = 6 * Vec3::UnitZ().cross(force.normalized());
      samples.push_back(hold({true, rates, kHoverThrottle * force.z() / kGravityMps2}, kPhysicsStepS).front());
    }
    return samples;
  }

  double specific_force_at(double throttle) {
    hold({.armed = true, .thrust = throttle}, 0.2);
    return craft.state().acceleration.z() + kGravityMps2;
  }

  LidarScan scan(const Vec3& place = {0, 0, 2}) { return craft.sensors().scan(surroundings_, still_at(place)).value(); }
  DepthImage depth_below() { return craft.sensors().depth_images(surroundings_, still_at({0, 0, 2})).at(1); }
  std::vector<DetectionFrame> boxes(const Vec3& place) { return craft.sensors().boxes(surroundings_, still_at(place)); }

 private:
  static std::vector<TimedPose> still_at(const Vec3& place) {
    return {{time_at(1), level_pose(place, 0)}, {time_at(1.1), level_pose(place, 0)}};
  }

  Scenario scenario_;
  Arena arena_;

 public:
  SimulatedCraft& craft;

 private:
  Surroundings surroundings_;
};

/// Of the points from the passage's walls, floor and roof, for a LiDAR at `T_world_lidar`.
double worst_misfit_m(const LidarScan& scan, const Pose& T_world_lidar) {
  double worst_m = 0;
  for (const LidarPoint& point : scan.points) {
    const Vec3 place = T_world_lidar * point.position.cast<double>();
    worst_m = std::max(worst_m, std::abs(std::max(std::abs(place.y()), std::abs(place.z() - 2)) - 2));
  }
  return worst_m;
}

std::vector<double> imu_axis(const std::vector<ImuSample>& samples, Vec3 ImuSample::*quantity, int axis) {
  std::vector<double> values;
  values.reserve(samples.size());
  for (const ImuSample& sample : samples) values.push_back((sample.*quantity)[axis]);
  return values;
}

/// Welch's one-sided estimate, above 10 Hz.
struct VibrationSpectrum {
  double rms = 0;
  /// The density that a fifth of the frequencies stay under, per root hertz.
  double floor = 0;
  double peak_hz = 0;

  VibrationSpectrum(const std::vector<double>& values, double rate_hz) {
    constexpr int kWindow = 128;
    const double mean = Spread(values).mean;
    const int windows = static_cast<int>(values.size()) / kWindow;
    std::vector<double> densities;
    for (int bin = static_cast<int>(10 / rate_hz * kWindow) + 1; bin < kWindow / 2; ++bin) {
      double density = 0;
      for (int window = 0; window < windows; ++window) {
        std::complex<double> sum;
        for (int i = 0; i < kWindow; ++i) {
          sum += (values[window * kWindow + i] - mean) *
                 std::polar(square(std::sin(kPi * i / kWindow)), 2 * kPi * bin * i / kWindow);
        }
        density += 2 * std::norm(sum) / (0.375 * kWindow * rate_hz * windows);
      }
      if (densities.empty() || density > std::ranges::max(densities)) peak_hz = bin * rate_hz / kWindow;
      densities.push_back(density);
      rms += density * rate_hz / kWindow;
    }
    std::ranges::sort(densities);
    rms = std::sqrt(rms);
    floor = std::sqrt(densities[densities.size() / 5]);
  }
};

std::vector<ImuSample> vibrating_hover(std::vector<std::string> overrides = {}) {
  overrides.emplace_back("errors.vibration_mps2=1.5");
  CraftInPassage flight(overrides);
  flight.hover({0, 0, 2}, 6);
  return flight.hover({0, 0, 2}, 10);
}

TEST(Conditions, FieldDrawsTheStatedSpreadsAndAGivenErrorLeavesTheOthers) {
  std::vector<RigErrors> draws;
  draws.reserve(2000);
  for (int seed = 0; seed < 2000; ++seed) draws.push_back(draw_errors(Conditions::kField, {}, Random(seed)));
  const std::map<std::string_view, std::pair<double, double>> mean_and_sigma{
      {"start_m", {0, 0.05}},          {"start_heading_deg", {0, 0.3}},
      {"lidar_mount_deg", {0, 1}},     {"lidar_mount_m", {0, 0.02}},
      {"camera_mount_deg", {0, 1}},    {"lidar_clock_s", {0, 0.0173}},
      {"camera_clock_s", {0, 0.0173}}, {"range_bias_m", {0, 0.02}},
      {"gyro_bias_radps", {0, 0.03}},  {"imu_scale", {0, 0.01}},
      {"vibration_mps2", {1.5, 0}},    {"command_delay_s", {0.04, 0.01155}},
      {"mass_share", {0, 0.05}},       {"thrust_curve", {0.25, 0.1443}},
      {"battery_sag", {0.15, 0}},      {"battery_gauge_share", {0, 0.04}},
      {"draught_mps", {1, 0}},         {"look_alikes_per_km", {5, 0}}};
  std::map<std::string_view, std::vector<double>> drawn;
  for (RigErrors& errors : draws) {
    EXPECT_TRUE(errors.airframe_in_view && errors.rough_returns);
    for (const RigErrors::Key& key : errors.keys()) {
      if (const auto* numbers = std::get_if<std::span<double>>(&key.value)) drawn[key.name].push_back(numbers->back());
    }
  }
  for (const auto& [name, values] : drawn) {
    const auto [mean, sigma] = mean_and_sigma.at(name);
    EXPECT_NEAR(Spread(values).mean, mean, 0.08 * sigma + 1e-9) << name;
    EXPECT_NEAR(Spread(values).sigma, sigma, 0.06 * sigma + 1e-9) << name;
  }
  const RigErrors given = draw_errors(Conditions::kField, {{"start_m", {1}}}, Random(0));
  EXPECT_EQ(given.start_m, Vec3::Ones());
  EXPECT_EQ(given.mass_share, draws[0].mass_share);
}

TEST(Conditions, AUavsOwnErrorsOverruleTheScenariosAndUnfitOnesAreRefused) {
  const CraftInPassage both({"errors={mass_share: 0.1, thrust_curve: 0.2}", "uavs.0.errors.mass_share=0.3"});
  EXPECT_EQ(both.craft.errors().mass_share, 0.3);
  EXPECT_EQ(both.craft.errors().thrust_curve, 0.2);
  const auto complaint = [](const std::string& set) { return complaint_of([&] { CraftInPassage({set}); }); };
  EXPECT_THAT(complaint("errors.start_m=[1, 2]"), testing::HasSubstr("errors.start_m: has 2 numbers"));
  EXPECT_THAT(complaint("errors.thrust_curve=2"), testing::HasSubstr("from 0 to 1"));
  EXPECT_THAT(complaint("errors.lidar_clok_s=0"), testing::HasSubstr("did you mean 'lidar_clock_s'"));
}

TEST(Conditions, TheStartThatItIsToldIsOffButTheRigThatItIsToldIsNot) {
  const CraftInPassage flight({"conditions=field", "errors={start_m: [0.1, 0, -0.2], start_heading_deg: 2}"});
  const UavConfig& told = flight.craft.config();
  EXPECT_LT((told.T_world_start.translation() - flight.craft.position() - Vec3(0.1, 0, -0.2)).norm(), 1e-9);
  EXPECT_NEAR(heading_of(told.T_world_start.linear()) - flight.craft.state().heading(), radians(2), 1e-9);
  EXPECT_TRUE(told.rig.lidar.T_body_lidar.isApprox(Pose::Identity()));
  EXPECT_EQ(told.rig.airframe.mass_kg, 3.3);
}

TEST(Conditions, TheLidarSeesFromItsTrueMount) {
  const LidarScan scan = CraftInPassage({"errors={lidar_mount_deg: [2, 0, 3], lidar_mount_m: [0, 0.05, 0.03]}"}).scan();
  const Quat turn = exp_rotation({0, 0, radians(3)}) * exp_rotation({radians(2), 0, 0});
  EXPECT_LT(worst_misfit_m(scan, make_pose({0, 0.05, 2.03}, turn)), 1e-3);
  EXPECT_GT(worst_misfit_m(scan, level_pose({0, 0, 2}, 0)), 1);
}

TEST(Conditions, CamerasSeeFromTheirTrueMounts) {
  const std::string cube = "artifacts=[{class: cube, position: [0, 0, 0]}]";
  CraftInPassage tilted({"errors.camera_mount_deg=[0, 3, 0]", cube});
  const std::vector<float> depth_m = tilted.depth_below().depth_m;
  // The top and the bottom row look 29.5 pixels from the axis, at a focal length of 40.
  const double slant = std::abs(depth_m[40] - depth_m[59 * 80 + 40]) / (depth_m[40] + depth_m[59 * 80 + 40]);
  EXPECT_NEAR(slant, std::tan(radians(3)) * 29.5 / 40, 1e-3);
  std::vector<Detection> boxes;
  while (boxes.empty()) boxes = tilted.boxes({0, 0, 2}).at(3).detections;
  EXPECT_NEAR(std::abs(boxes[0].box_px.center().y() - 144), 192 * std::tan(radians(3)), 0.2);
}

TEST(Conditions, ClocksShiftTheStampsAndABiasTheRanges) {
  CraftInPassage flight({"errors={lidar_clock_s: 0.1, camera_clock_s: -0.03, range_bias_m: 0.04}"});
  const LidarScan scan = flight.scan();
  EXPECT_EQ(scan.start, time_at(1.1));
  EXPECT_EQ(scan.end, time_at(1.2));
  EXPECT_EQ(flight.depth_below().time, time_at(1.07));
  EXPECT_EQ(flight.boxes({0, 0, 2}).at(0).time, time_at(1.07));
  EXPECT_NEAR(scan.points.at(0).position.norm(), 2 * std::numbers::sqrt2 + 0.04, 1e-4);
}

TEST(Conditions, TheImuHasAFurtherBiasAndWrongGains) {
  const auto mean_of = [](const std::string& errors, Vec3 ImuSample::*quantity, double turn_radps) {
    CraftInPassage flight({errors});
    flight.hold({true, {0, 0, turn_radps}, 0.48}, 1);
    return Spread(imu_axis(flight.hold({true, {0, 0, turn_radps}, 0.48}, 1), quantity, 2)).mean -
           (quantity == &ImuSample::angular_velocity ? flight.craft.state().angular_velocity.z() : 0);
  };
  const auto gyro = &ImuSample::angular_velocity;
  EXPECT_NEAR(mean_of("errors.gyro_bias_radps=[0, 0, 0.1]", gyro, 0), 0.1, 0.015);
  const std::string gains = "errors.imu_scale=[0, 0, 0.25, 0, 0, 0.1]";
  EXPECT_NEAR(mean_of(gains, gyro, 1), 0.2, 0.015);
  EXPECT_NEAR(mean_of(gains, &ImuSample::acceleration, 0) / mean_of("errors={}", &ImuSample::acceleration, 0), 1.1,
              0.002);
}

TEST(Conditions, VibrationIsTonesThatFollowTheRotorsOverAFloor) {
  const std::vector<ImuSample> samples = vibrating_hover();
  for (int axis = 0; axis < 3; ++axis) {
    const VibrationSpectrum accelerometer(imu_axis(samples, &ImuSample::acceleration, axis), 200);
    const VibrationSpectrum gyro(imu_axis(samples, &ImuSample::angular_velocity, axis), 200);
    EXPECT_NEAR(accelerometer.rms, 1.5, 0.15);
    EXPECT_NEAR(accelerometer.floor, 0.02, 0.004);
    EXPECT_NEAR(gyro.rms, 0.06, 0.01);
    EXPECT_NEAR(gyro.floor, std::hypot(0.001, 0.009 / 10), 0.0004);
  }
  // Rotors that hover at 60 Hz: their blades' 120 Hz alias to 80 Hz.
  const std::vector<ImuSample> slower =
      vibrating_hover({"vehicle={thrust_coefficient: 5.694e-5, max_rotor_speed_radps: 556.7}"});
  const double peak_hz = VibrationSpectrum(imu_axis(slower, &ImuSample::acceleration, 0), 200).peak_hz;
  EXPECT_LT(std::min(std::abs(peak_hz - 60), std::abs(peak_hz - 80)), 4.5) << peak_hz;
}

TEST(Conditions, VibrationIsLikeThatOfARealQuadrotor) {
  const std::filesystem::path log = public_data("flight-logs/px4_cubeorange.csv");
  if (!std::filesystem::exists(log)) GTEST_SKIP() << log << " is missing";
  std::ifstream rows(log);
  std::array<std::vector<double>, 7> columns;
  std::string row;
  for (int line = 0; std::getline(rows, row) && line < 4600; ++line) {
    std::istringstream cells(row);
    std::string cell;
    // The earlier rows are of the take-off.
    for (std::size_t i = 0; line > 2000 && i < columns.size() && std::getline(cells, cell, ','); ++i)
      columns[i].push_back(std::stod(cell));
  }
  const double rate_hz = static_cast<double>(columns[0].size()) / (columns[0].back() - columns[0].front());
  const std::vector<ImuSample> samples = vibrating_hover();
  for (int i = 0; i < 6; ++i) {
    const VibrationSpectrum real(columns[1 + i], rate_hz);
    const VibrationSpectrum ours(
        imu_axis(samples, i < 3 ? &ImuSample::angular_velocity : &ImuSample::acceleration, i % 3), 200);
    EXPECT_NEAR(std::log2(ours.rms / real.rms), 0, 1) << i;
    EXPECT_NEAR(std::log2(ours.floor / real.floor), 0, 1) << i;
  }
}

TEST(Conditions, TheAirframeReturnsAFewRaysFromNearbyAndMovesWithTheMount) {
  const auto own_rays = [](const LidarScan& scan) {
    std::vector<Vec3f> rays;
    for (const LidarPoint& point : scan.points) {
      if (point.position.norm() > 1) continue;
      EXPECT_GT(point.intensity, 40);
      EXPECT_LT(point.position.norm(), 0.45);
      rays.push_back(point.position);
    }
    return rays;
  };
  std::vector<std::size_t> counts;
  for (int seed = 1; seed <= 10; ++seed) {
    CraftInPassage flight({"conditions=field", "errors.range_bias_m=0"}, seed);
    counts.push_back(own_rays(flight.scan()).size());
    EXPECT_NEAR(static_cast<double>(counts.back()) / (512 * 32), 0.02, 0.01) << seed;
    const auto is_own = [](float depth_m) { return depth_m > 0 && depth_m < 0.45; };
    EXPECT_NEAR(std::ranges::count_if(flight.depth_below().depth_m, is_own) / 4800.0, 0.02, 0.01) << seed;
  }
  CraftInPassage straight({"errors.airframe_in_view=true"});
  EXPECT_NE(own_rays(straight.scan()), own_rays(straight.scan())) << "rotors flicker";
  const auto highest = [&](const LidarScan& scan) {
    return std::ranges::max(own_rays(scan), {}, [](const Vec3f& ray) { return ray.z(); }).z();
  };
  CraftInPassage raised({"errors={airframe_in_view: true, lidar_mount_m: [0, 0, 0.05]}"});
  EXPECT_NEAR(highest(raised.scan()) - highest(straight.scan()), -0.05, 0.02);
}

TEST(Conditions, GrazingRaysAreLostAndReflectivityLiesInPatchesFixedToTheWorld) {
  CraftInPassage smooth({});
  CraftInPassage rough({"errors.rough_returns=true"});
  const auto farthest_m = [](const LidarScan& scan) {
    return std::ranges::max(scan.points, {}, [](const LidarPoint& point) { return point.position.norm(); })
        .position.norm();
  };
  EXPECT_GT(farthest_m(smooth.scan()), 40);
  // Columns are 0.7° apart.
  EXPECT_NEAR(degrees(std::acos(2 / farthest_m(rough.scan()))), 84.65, 0.35);

  // The reflectivity of the floor, where the lowest ring meets it straight ahead.
  const double plain = smooth.scan().points.at(0).intensity;
  const auto reflectivity_at = [&](double x, double height_m) {
    return rough.scan({x - height_m, 0, height_m}).points.at(0).intensity / plain;
  };
  std::vector<double> along;
  along.reserve(150);
  for (int i = 0; i < 150; ++i) along.push_back(reflectivity_at(0.15 * i, 2));
  EXPECT_NEAR(std::ranges::min(along), 0.8, 0.01);
  EXPECT_NEAR(std::ranges::max(along), 1.2, 0.01);
  int patches = 0;
  for (std::size_t i = 1; i < along.size(); ++i) patches += (along[i] > 1) != (along[i - 1] > 1);
  EXPECT_THAT(0.15 * 150 / patches, testing::AllOf(testing::Gt(0.3), testing::Lt(2)));
  for (int i = 0; i < 150; i += 30) EXPECT_NEAR(reflectivity_at(0.15 * i, 1), along[i], 1e-3);
}

TEST(Conditions, CommandsArriveLate) {
  const auto lift_off_s = [](const std::string& errors) {
    CraftInPassage flight({errors});
    while (!flight.craft.airborne()) flight.hold({.armed = true, .thrust = 0.8}, kPhysicsStepS);
    return seconds(flight.craft.now());
  };
  EXPECT_NEAR(lift_off_s("errors.command_delay_s=0.08") - lift_off_s("errors={}"), 0.08, 1e-6);
}

TEST(Conditions, MassCurveAndSagChangeWhatAThrottleGives) {
  const double ideal_mps2 = 0.7 / kHoverThrottle * kGravityMps2;
  EXPECT_NEAR(CraftInPassage({"errors.mass_share=0.1"}).specific_force_at(0.7), ideal_mps2 / 1.1, 0.03);
  EXPECT_NEAR(CraftInPassage({"errors.thrust_curve=0.5"}).specific_force_at(0.7), ideal_mps2 * 0.85, 0.03);
  CraftInPassage sagging({"errors.battery_sag=0.15", "battery_s=10"});
  sagging.hover({0, 0, 2}, 5);
  const double force_mps2 = sagging.specific_force_at(0.7);
  EXPECT_NEAR(force_mps2, ideal_mps2 * (1 - 0.15 * sagging.craft.flight().flight_s / 10), 0.05);
}

TEST(Conditions, TheGaugeErrsButTheBatteryLastsAsLong) {
  CraftInPassage flight({"errors.battery_gauge_share=0.1", "battery_s=2"});
  EXPECT_NEAR(flight.craft.read_battery()->remaining_s, 2.2, 1e-9);
  flight.hover({0, 0, 2}, 2.2);
  EXPECT_TRUE(flight.craft.battery_flat());
}

TEST(Conditions, ADraughtBlowsAlongThePassageInGustsAndSurfacesAddLift) {
  CraftInPassage flight({"errors.draught_mps=1", "vehicle.body_drag=0"});
  std::vector<double> along_mps;
  std::vector<double> across_mps;
  for (int i = 0; i < 1500; ++i) {
    flight.hover({0, 0, 2}, 0.1);
    const VehicleState& state = flight.craft.state();
    const Vec3 drag_mps2 = state.orientation.conjugate() * (state.acceleration + Vec3(0, 0, kGravityMps2));
    const Vec3 air_mps = state.velocity + state.orientation * Vec3(drag_mps2.x(), drag_mps2.y(), 0) * 3.3 / 0.18;
    along_mps.push_back(air_mps.x());
    across_mps.push_back(air_mps.y());
  }
  EXPECT_NEAR(std::abs(Spread(along_mps).mean), 1, 0.2);
  EXPECT_NEAR(Spread(across_mps).mean, 0, 0.2);
  EXPECT_NEAR(Spread(along_mps).sigma, 0.5, 0.12);

  const auto lift_gain_at = [](double height_m) {
    CraftInPassage hovering({"errors.draught_mps=0.001"});
    hovering.hover({0, 0, height_m}, 8);
    // The pilot has no integrator, so the gain shows as an offset.
    return kGravityMps2 / (kGravityMps2 + 2 * (height_m - hovering.craft.position().z()));
  };
  EXPECT_NEAR(lift_gain_at(2), 1, 0.001);
  EXPECT_THAT(lift_gain_at(0.2), testing::AllOf(testing::Gt(1.03), testing::Lt(1.1)));
  // This pilot would be sucked up to a roof.
  EXPECT_NEAR(Draught(1, {}, 1, Random(1)).next({0, 0, 4 - 0.41}, world_of_boxes({test_room()})).thrust_gain, 1.05,
              1e-4);
}

TEST(Conditions, LookAlikesStayPutAndGiveOneClassInAFifthOfFrames) {
  const World passage = world_of_boxes({{Vec3(0, 0, 0), Vec3(20000, 4, 3)}});
  LookAlikes things(5, 1);
  int on_floor = 0;
  for (double x = 8; x < 20000; x += 16) {
    for (const PlacedArtifact* thing : things.near({x, 2, 1}, 1, passage))
      on_floor += thing->T_world_artifact.translation().z() < 1;
  }
  EXPECT_NEAR(on_floor, 100, 25);

  CraftInPassage flight({"errors.look_alikes_per_km=100"});
  int seen = 0;
  for (double x = -50; x < 50 && seen == 0; x += 2) {
    std::vector<Detection> below;
    for (int i = 0; i < 1000; ++i)
      std::ranges::copy(flight.boxes({x, 0, 2}).at(3).detections, std::back_inserter(below));
    if (below.empty()) continue;
    const auto same = [&](const Detection& box) {
      return box.kind == below[0].kind && box.box_px.isApprox(below[0].box_px);
    };
    seen = static_cast<int>(std::ranges::count_if(below, same));
  }
  EXPECT_NEAR(seen, 200, 40);
}

}  // namespace
}  // namespace myotis
