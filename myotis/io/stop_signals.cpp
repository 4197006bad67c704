#include "myotis/io/stop_signals.h"

#include <atomic>
#include <cstdio>

namespace myotis {
namespace {

constexpr std::array kStopSignals{SIGINT, SIGTERM};
std::atomic<int> received_stop_signal = 0;

void note_stop_signal(int signal, siginfo_t* origin, void* /*context*/) {
  // timeout(1) signals the process and then its group, so only the keyboard's signal counts as a second one.
  if (received_stop_signal.exchange(signal) == 0 || origin->si_code != SI_KERNEL) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

StopSignals::StopSignals() {
  received_stop_signal = 0;
  for (std::size_t i = 0; i < kStopSignals.size(); ++i) {
    struct sigaction action {};
    action.sa_sigaction = note_stop_signal;
    action.sa_flags = SA_RESTART | SA_SIGINFO;
    sigaction(kStopSignals[i], &action, &earlier_[i]);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < kStopSignals.size(); ++i) sigaction(kStopSignals[i], &earlier_[i], nullptr);
}

bool StopSignals::received() const { return received_stop_signal != 0; }

void StopSignals::pass_on() const {
  if (!received()) return;
  std::fflush(nullptr);
  std::signal(received_stop_signal, SIG_DFL);
  std::raise(received_stop_signal);
}

}  // namespace myotis
