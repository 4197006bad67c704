#pragma once

#include "myotis/uav/control_stage.h"
#include "myotis/uav/localization_stage.h"
#include "myotis/uav/navigation_stage.h"
#include "myotis/uav/slam_stage.h"
#include "myotis/uav/vision_stage.h"

namespace myotis {

/// A UAV's stages and the mail between them. They share nothing else that changes, so one thread may step them in
/// turn, or each may have its own.
struct UavStages {
  /// `meter` is for stages that share a thread.
  UavStages(UavConfig uav_config, const StageTiming& timing, CpuMeter* meter = nullptr)
      : config(std::move(uav_config)),
        control(config, timing, mail),
        localization(config, timing, mail),
        slam(config, mail),
        vision(config, timing, mail),
        navigation(config, timing, mail, meter) {}

  const UavConfig config;
  Mailboxes mail;
  ControlStage control;
  LocalizationStage localization;
  SlamStage slam;
  VisionStage vision;
  NavigationStage navigation;
};

}  // namespace myotis
