#include "myotis/processes/live_arena.h"

namespace myotis {
namespace {

/// How far the clock may run ahead of the physics.
constexpr Duration kMostClockLead = std::chrono::milliseconds(30);

}  // namespace

LiveArena::LiveArena(const Scenario& scenario, Arena& arena, std::deque<PilotedCraft>& pilots, WorldLock& lock,
                     const RosNode& node)
    : arena_(arena), pilots_(pilots), lock_(lock) {
  for (SimulatedCraft& craft : arena.crafts) drivers_.emplace_back(scenario, arena, craft, node);
  for (const ScenarioHazard& hazard : scenario.hazards) {
    if (hazard.trigger) waiting_triggers_.push_back(*hazard.trigger);
  }
  begin_epoch();
}

void LiveArena::start(const MissionWallClock& clock, ClockBrake& brake) {
  constexpr Duration kRenderPoll = std::chrono::milliseconds(10);
  // Just after an epoch has ended.
  const Worker::Instant render_from = clock.instant_of(time_at(0.001));
  brake.allow_until(now_ + kMostClockLead, clock.free_now());
  const auto physics = [this, &clock, &brake] { catch_up(clock, brake); };
  workers_.emplace_back("physics", ThreadPriority::kRealTime, kPhysicsStep, physics, clock.instant_of(time_at(1e-4)));
  for (SensorDrivers& sensors : drivers_) {
    const auto ranges = [this, &sensors] { lock_.try_read([&] { sensors.render_ranges(); }); };
    const auto colour = [this, &sensors] { lock_.try_read([&] { sensors.render_colour(); }); };
    workers_.emplace_back("ranges", ThreadPriority::kHigh, kRenderPoll, ranges, render_from);
    workers_.emplace_back("colour", ThreadPriority::kNormal, kRenderPoll, colour, render_from);
  }
}

void LiveArena::catch_up(const MissionWallClock& clock, ClockBrake& brake) {
  const auto awaits = [&](PilotedCraft& craft) {
    return craft.awaits_computer(clock.free_now(), brake.readings_due(craft.id()));
  };
  // Physics that never catches up must still let its thread be stopped.
  const Time end = now_ + kEpoch;
  while (now_ + kPhysicsStep <= std::min(clock.now(), end) && std::ranges::count_if(pilots_, awaits) == 0) {
    step_physics();
    brake.allow_until(now_ + kMostClockLead, clock.free_now());
  }
}

void LiveArena::step_physics() {
  for (std::size_t i = 0; i < pilots_.size(); ++i) {
    if (const std::optional<ImuSample> sample = pilots_[i].step(surroundings_[i])) drivers_[i].publish(*sample);
  }
  now_ += kPhysicsStep;
  trigger_hazards();
  if (!arena_.crafts.front().every(kEpoch)) return;
  end_epoch();
  begin_epoch();
}

void LiveArena::trigger_hazards() {
  for (const SimulatedCraft& craft : arena_.crafts) {
    if (std::erase_if(waiting_triggers_, [&](const Box& trigger) { return trigger.contains(craft.position()); }) > 0) {
      triggering_.push_back(craft.position());
    }
  }
  if (triggering_.empty()) return;
  lock_.try_change([&] {
    for (const Vec3& place : std::exchange(triggering_, {})) arena_.hazards.trigger(place, arena_.scene.world);
  });
}

void LiveArena::end_epoch() {
  arena_.collide_crafts();
  ArenaGlance glance{arena_.progress(now_), arena_.antennas()};
  for (std::size_t i = 0; const SimulatedCraft& craft : arena_.crafts) {
    if (craft.powered()) drivers_[i].expose(surroundings_[i].movers);
    glance.down.push_back(craft.down());
    ++i;
  }
  glances_.post(now_, std::move(glance));
}

void LiveArena::begin_epoch() {
  surroundings_.clear();
  for (SimulatedCraft& craft : arena_.crafts) {
    craft.begin_epoch();
    surroundings_.push_back(arena_.surroundings_of(craft, now_));
  }
}

std::optional<ArenaGlance> LiveArena::take_glance() {
  for (const Worker& worker : workers_) {
    if (const std::optional<std::string> failure = worker.failure()) throw std::runtime_error(*failure);
  }
  glances_.skip_backlog(Time::max(), 1);
  return glances_.take(Time::max());
}

Time LiveArena::stop() {
  workers_.clear();
  for (std::size_t i = 0; SimulatedCraft & craft : arena_.crafts) {
    craft.switch_off();
    while (!craft.airborne() && !craft.settled()) pilots_[i].step(surroundings_[i]);
    pilots_[i++].finish();
  }
  return now_;
}

}  // namespace myotis
