#pragma once

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/if_ether.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <future>
#include <string>
#include <system_error>

#include "tests/links/eventually.h"

namespace myotis {

/// A host of a test's own: a new network namespace, with nothing but `lo`. Needs iproute2.
class NetworkNamespace {
 public:
  static bool permitted() {
    return std::async(std::launch::async, [] { return unshare(CLONE_NEWNET) == 0; }).get();
  }

  NetworkNamespace()
      : descriptor_(std::async(std::launch::async, [] {
                      succeed(unshare(CLONE_NEWNET));
                      return succeed(open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC));
                    }).get()) {
    ip("link set lo up");
    packets_ = inside([] { return succeed(socket(AF_PACKET, SOCK_DGRAM | SOCK_CLOEXEC, htons(ETH_P_IP))); });
  }
  ~NetworkNamespace() {
    close(packets_);
    close(descriptor_);
  }
  NetworkNamespace(const NetworkNamespace&) = delete;
  NetworkNamespace& operator=(const NetworkNamespace&) = delete;

  /// The sockets, threads and processes that `action` makes stay in the namespace.
  template <class Action>
  std::invoke_result_t<Action> inside(const Action& action) const {
    const auto enter_and_act = [&] {
      succeed(setns(descriptor_, CLONE_NEWNET));
      return action();
    };
    return std::async(std::launch::async, enter_and_act).get();
  }

  void ip(const std::string& arguments) const {
    const std::string command = "PATH=$PATH:/usr/sbin:/sbin ip " + arguments;
    if (inside([&] { return std::system(command.c_str()); }) != 0) throw std::runtime_error("failed: " + command);
  }

  /// Joins the two by a cable, whose ends are both called `interface`. Each address is as in 192.0.2.1/24.
  void connect(const std::string& interface, const std::string& address, const NetworkNamespace& other,
               const std::string& other_address) const {
    ip(fmt::format("link add {0} type veth peer name {0} netns /proc/{1}/fd/{2}", interface, getpid(),
                   other.descriptor_));
    for (const auto& [host, its_address] : {std::pair(this, address), std::pair(&other, other_address)}) {
      host->ip(fmt::format("address add {} dev {}", its_address, interface));
      host->ip(fmt::format("link set {} up", interface));
    }
    // Linux takes up to a second to notice the cable, and Fast DDS passes over an interface until then.
    if (!works_eventually([&] { return is_running(interface) && other.is_running(interface); })) {
      throw std::runtime_error(interface + " does not come up");
    }
  }

  /// Whether any IPv4 packet has ever come in, on any interface.
  bool has_received() const {
    char byte = 0;
    return recv(packets_, &byte, 1, MSG_DONTWAIT | MSG_PEEK) >= 0;
  }

 private:
  bool is_running(const std::string& interface) const {
    ifreq request{};
    interface.copy(request.ifr_name, IFNAMSIZ - 1);
    succeed(ioctl(packets_, SIOCGIFFLAGS, &request));
    return (request.ifr_flags & IFF_RUNNING) != 0;
  }

  static int succeed(int result) {
    if (result < 0) throw std::system_error(errno, std::generic_category(), "network namespace");
    return result;
  }

  int descriptor_;
  int packets_ = -1;
};

}  // namespace myotis
