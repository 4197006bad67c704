#include "myotis/links/radio/clock_brake.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <system_error>

namespace myotis {
namespace {

constexpr const char* kClockBrakeVariable = "MYOTIS_SIMULATOR_CLOCK";

}  // namespace

// Children inherit the descriptor.
ClockBrake::ClockBrake() : ClockBrake(memfd_create("clock", 0)) {}

ClockBrake::ClockBrake(int descriptor) : descriptor_(descriptor) {
  static_assert(std::atomic<Time>::is_always_lock_free);
  void* memory = mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
  if (memory == MAP_FAILED || ftruncate(descriptor, sizeof(Shared)) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot share the simulator's clock");
  }
  shared_ = static_cast<Shared*>(memory);
}

ClockBrake::~ClockBrake() {
  munmap(shared_, sizeof(Shared));
  close(descriptor_);
}

std::string ClockBrake::variable() const { return fmt::format("{}={}", kClockBrakeVariable, descriptor_); }

std::shared_ptr<ClockBrake> ClockBrake::inherited() {
  const char* descriptor = std::getenv(kClockBrakeVariable);
  return descriptor != nullptr ? std::make_shared<ClockBrake>(dup(std::stoi(descriptor))) : nullptr;
}

void ClockBrake::allow_until(Time limit, Time free_now) {
  // Whole periods of every loop, so that each keeps its phase.
  constexpr Duration kPauseStep = std::chrono::milliseconds(10);
  const Duration stood = free_now - paused() - shared_->limit.load();
  if (stood > Duration::zero()) shared_->paused = paused() + stood / kPauseStep * kPauseStep;
  shared_->limit = limit;
}

}  // namespace myotis
