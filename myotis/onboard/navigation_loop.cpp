#include "myotis/onboard/navigation_loop.h"

#include "myotis/core/errors.h"

namespace myotis {
namespace {

/// RViz gets this much of the map, so that the cost does not grow with the flight.
constexpr double kShownMapRadiusM = 25;

std::vector<Vec3f> occupied_around(const DenseMap& map, const Vec3& position, const Pose& T_world_odom) {
  std::vector<Vec3f> centres;
  for_each_index_near<BlockIndex>(position, kShownMapRadiusM, 1 / map.block_m(), [&](const BlockIndex& index) {
    const DenseBlock* block = map.block(index);
    if (block == nullptr) return;
    block->occupied.for_each(
        [&](int slot) { centres.emplace_back((T_world_odom * map.centre_of(cell_of(index, slot))).cast<float>()); });
  });
  return centres;
}

}  // namespace

void restore_network(NetworkNode& network, const SavedState& saved, Time now) {
  if (network.restore_memory(now, saved.network)) return;
  throw InputError("the state saved in this mission is damaged, or of another id; give the UAV another folder");
}

NavigationLoop::NavigationLoop(OnboardState& shared, TeamRadio& radio, RvizPublisher& rviz, SavedState saved)
    : shared_(shared),
      stage_(shared.stages.navigation),
      radio_(radio),
      rviz_(rviz),
      saved_(std::move(saved)),
      depth_pacers_(shared.config.topics.depth_cameras.size(), FramePacer(kFramePeriod)) {
  restore_network(stage_.network(), saved_, shared.clock.now());
}

void NavigationLoop::step() {
  const MissionWallClock& clock = shared_.clock;
  const Time start = clock.now();
  for (const Packet& packet : radio_.receive(start)) stage_.on_packet(start, packet);
  // Before the step, so that what the step confirms is on its way to the disk before it is sent.
  if (sending_.due(start)) radio_.send_from(start, stage_);
  for (std::string& warning : radio_.take_warnings()) shared_.journal.add({start, "radio: " + warning, true});

  if (!shared_.finished()) pass_depth_images(start);
  if (stage_.sense(clock.now())) {
    stage_.decide(clock.now());
    show_plan(clock.now());
    if (stage_.state() == MissionState::kFinished) shared_.final_record.post(start, stage_.record());
  }
  if (!stage_.T_world_odom().isApprox(posted_T_world_odom_)) {
    shared_.world_frames.post(start, posted_T_world_odom_ = stage_.T_world_odom());
  }
  save(start);
  report_events();
  shared_.mission_state = stage_.state();
  shared_.navigation_alive = clock.now();
}

void NavigationLoop::pass_depth_images(Time now) {
  const std::vector<DepthCamera>& cameras = shared_.stages.config.rig.depth_cameras;
  for (int i = 0; i < std::ssize(cameras); ++i) {
    if (!depth_pacers_[i].wants_one(now)) continue;
    std::optional<DepthImage> image = shared_.links.sensors->take_depth(i, cameras[i].camera);
    if (!image || !is_timely(image->time, now)) continue;
    const Time taken = image->time;
    depth_pacers_[i].took(taken, now);
    shared_.log.offer(*image);
    shared_.stages.mail.depth_images.post(taken, std::move(*image));
  }
}

void NavigationLoop::save(Time now) {
  const MissionState state = stage_.state();
  const bool airborne = stage_.is_airborne();
  const bool just_landed = saved_.has_flown && state == MissionState::kFinished && !shared_.finished();
  std::optional<std::vector<std::uint8_t>> memory = stage_.network().take_memory();
  if (!(airborne && saving_position_.due(now)) && !just_landed && !memory) return;
  if (memory) saved_.network = std::move(*memory);
  saved_.has_flown = saved_.has_flown || airborne;
  saved_.position = stage_.T_world_odom() * stage_.control().state.position;
  shared_.to_save.post(now, saved_);
}

void NavigationLoop::report_events() {
  const std::vector<UavEvent>& events = stage_.events();
  for (; events_reported_ < events.size(); ++events_reported_) {
    const UavEvent& event = events[events_reported_];
    const bool of_a_goal = event.kind == UavEvent::Kind::kGoalChosen || event.kind == UavEvent::Kind::kGoalDropped;
    // The control thread has told of the watchdog's verdict.
    if (of_a_goal || event.text == stage_.control().failsafe.reason) continue;
    shared_.journal.add({event.time, event.text, event.kind == UavEvent::Kind::kFault});
  }
}

void NavigationLoop::show_plan(Time now) {
  if (showing_path_.due(now)) {
    const Trajectory& plan = stage_.control().prediction;
    std::vector<TimedPose> poses;
    poses.reserve(plan.samples.size());
    for (const Reference& sample : plan.samples) {
      poses.push_back({plan.start + std::ssize(poses) * plan.step,
                       stage_.T_world_odom() * level_pose(sample.position, sample.heading)});
    }
    rviz_.publish_path(now, poses);
  }
  if (showing_map_.due(now) && rviz_.map_wanted()) {
    rviz_.publish_map(now,
                      occupied_around(stage_.world().dense, stage_.control().state.position, stage_.T_world_odom()));
  }
}

}  // namespace myotis
