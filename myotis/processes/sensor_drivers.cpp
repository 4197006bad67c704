#include "myotis/processes/sensor_drivers.h"

#include "myotis/processes/child_configs.h"

namespace myotis {

SensorDrivers::SensorDrivers(const Scenario& scenario, const Arena& arena, SimulatedCraft& craft, const RosNode& node)
    : arena_(arena),
      craft_(craft),
      publisher_(node, simulated_topics(scenario, craft.config()), craft.config().rig, craft.launch().name) {}

void SensorDrivers::expose(const std::vector<MovingBox>& movers) {
  const Exposure exposure{craft_.track(), movers, craft_.every(kCameraPeriod)};
  for_ranges_.post(Time::min(), exposure);
  if (exposure.with_cameras) for_colour_.post(Time::min(), exposure);
}

Surroundings SensorDrivers::surroundings_in(const Exposure& exposure) const {
  return {arena_.scene.world, arena_.scene.artifacts, arena_.hazards, exposure.movers};
}

void SensorDrivers::render_ranges() {
  constexpr std::size_t kMostScansLate = 3;
  for_ranges_.skip_backlog(Time::max(), kMostScansLate);
  const std::optional<Exposure> exposure = for_ranges_.take(Time::max());
  if (!exposure) return;
  const Surroundings surroundings = surroundings_in(*exposure);
  SensorSuite& sensors = craft_.sensors();
  if (const std::optional<LidarScan> scan = sensors.scan(surroundings, exposure->track)) publisher_.publish(*scan);
  if (!exposure->with_cameras) return;
  for (const DepthImage& image : sensors.depth_images(surroundings, exposure->track)) publisher_.publish(image);
}

void SensorDrivers::render_colour() {
  for_colour_.skip_backlog(Time::max(), 1);
  const std::optional<Exposure> exposure = for_colour_.take(Time::max());
  if (!exposure) return;
  const Surroundings surroundings = surroundings_in(*exposure);
  SensorSuite& sensors = craft_.sensors();
  for (const CameraImage& image : sensors.colour_images(surroundings, exposure->track)) publisher_.publish(image);
  for (const DetectionFrame& frame : sensors.boxes(surroundings, exposure->track)) publisher_.publish(frame);
}

}  // namespace myotis
