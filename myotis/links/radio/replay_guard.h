#pragma once

#include <bitset>
#include <cstdint>
#include <optional>

#include "myotis/core/time.h"

namespace myotis {

/// Tells one teammate's fresh datagrams from recorded ones, with nothing saved and no trust in clocks. A session counts
/// once it has answered a random challenge, and from that answer's counter on; each later counter is accepted once.
class ReplayGuard {
 public:
  struct Challenge {
    std::uint64_t nonce = 0;
    Time first_sent;
  };

  bool trusts(std::uint64_t session) const { return session_ == session; }
  /// Whether to accept a datagram of the trusted session.
  bool admit(std::uint32_t counter);

  /// The nonce to send to a teammate whose session is not trusted, unless it was sent just now.
  std::optional<std::uint64_t> challenge(Time now);
  /// The challenge that this answers, if that is still open. It then trusts the session.
  std::optional<Challenge> on_answer(std::uint64_t session, std::uint32_t counter, std::uint64_t nonce);
  /// Keeps recorded challenges from using up the airtime.
  bool may_answer(Time now);

 private:
  std::optional<std::uint64_t> session_;
  std::uint32_t newest_ = 0;
  /// Bit i says that the counter `newest_` - i is used up.
  std::bitset<256> used_;

  std::optional<Challenge> open_challenge_;
  Interval challenging_{std::chrono::milliseconds(100)};
  Interval answering_{std::chrono::milliseconds(100)};
  int answers_left_ = 0;
};

}  // namespace myotis
