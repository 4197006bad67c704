#include "myotis/scenario/conditions.h"

#include <fmt/format.h>

#include <cmath>

#include "myotis/io/yaml/key_reader.h"

namespace myotis {
namespace {

constexpr std::size_t kErrorAxes = 3;

RigErrors draw_field_errors(Random& random) {
  RigErrors errors;
  errors.start_m = random.normal3(0.05);
  errors.start_heading_deg = random.normal(0.3);
  errors.lidar_mount_deg = random.normal3(1);
  errors.lidar_mount_m = random.normal3(0.02);
  for (auto camera : errors.camera_mount_deg.colwise()) camera = random.normal3(1);
  errors.lidar_clock_s = random.uniform(-0.03, 0.03);
  errors.camera_clock_s = random.uniform(-0.03, 0.03);
  errors.range_bias_m = random.normal(0.02);
  errors.gyro_bias_radps = random.normal3(0.03);
  for (auto instrument : errors.imu_scale.colwise()) instrument = random.normal3(0.01);
  errors.vibration_mps2 = 1.5;
  errors.airframe_in_view = true;
  errors.rough_returns = true;
  errors.command_delay_s = random.uniform(0.02, 0.06);
  errors.mass_share = random.normal(0.05);
  errors.thrust_curve = random.uniform(0, 0.5);
  errors.battery_sag = 0.15;
  errors.battery_gauge_share = random.normal(0.04);
  errors.draught_mps = 1;
  errors.look_alikes_per_km = 5;
  return errors;
}

std::vector<double> read_error_key(KeyReader& keys, const RigErrors::Key& key) {
  if (std::holds_alternative<bool*>(key.value)) {
    bool flag = false;
    keys.read(key.name, flag);
    return {flag ? 1.0 : 0.0};
  }
  std::vector<double> numbers;
  keys.read(key.name, numbers, key.min, key.max);
  const std::size_t most = std::get<std::span<double>>(key.value).size();
  if (numbers.size() == 1 || numbers.size() == most || (numbers.size() == kErrorAxes && most > kErrorAxes)) {
    return numbers;
  }
  std::string wanted = "one";
  if (most > 1) wanted += " for all axes, or [x, y, z]";
  if (most > kErrorAxes) wanted += fmt::format(", or all {}", most);
  keys.fail(key.name, fmt::format("has {} numbers; give {}", numbers.size(), wanted));
}

}  // namespace

GivenErrors read_error_keys(KeyReader& keys) {
  GivenErrors given;
  RigErrors listed;
  keys.group("errors", [&](KeyReader& group) {
    for (const RigErrors::Key& key : listed.keys()) {
      if (group.find(key.name) != nullptr) given.emplace(key.name, read_error_key(group, key));
    }
  });
  return given;
}

RigErrors draw_errors(Conditions conditions, const GivenErrors& given, Random random) {
  RigErrors errors = conditions == Conditions::kField ? draw_field_errors(random) : RigErrors();
  for (const RigErrors::Key& key : errors.keys()) {
    const auto exact = given.find(key.name);
    if (exact == given.end()) continue;
    const std::vector<double>& numbers = exact->second;
    if (const auto* flag = std::get_if<bool*>(&key.value)) {
      **flag = numbers.front() != 0;
      continue;
    }
    for (std::size_t i = 0; double& number : std::get<std::span<double>>(key.value)) {
      number = numbers[i++ % numbers.size()];
    }
  }
  return errors;
}

}  // namespace myotis
