#include "myotis/links/radio/replay_guard.h"

#include <utility>

#include "myotis/links/radio/secrets.h"

namespace myotis {

bool ReplayGuard::admit(std::uint32_t counter) {
  if (counter > newest_) {
    used_ <<= counter - newest_;
    newest_ = counter;
  }
  const std::uint32_t age = newest_ - counter;
  if (age >= used_.size() || used_[age]) return false;
  used_.set(age);
  return true;
}

std::optional<std::uint64_t> ReplayGuard::challenge(Time now) {
  // The nonce stays for a while, so that an answer may be slower than the next try.
  constexpr Duration kNonceLifetime = std::chrono::seconds(5);
  if (!challenging_.due(now)) return std::nullopt;
  if (!open_challenge_ || now > open_challenge_->first_sent + kNonceLifetime) open_challenge_ = {secret_number(), now};
  return open_challenge_->nonce;
}

std::optional<ReplayGuard::Challenge> ReplayGuard::on_answer(std::uint64_t session, std::uint32_t counter,
                                                             std::uint64_t nonce) {
  if (!open_challenge_ || open_challenge_->nonce != nonce) return std::nullopt;
  if (!trusts(session)) {
    session_ = session;
    newest_ = counter;
    used_.set();
  }
  return std::exchange(open_challenge_, std::nullopt);
}

bool ReplayGuard::may_answer(Time now) {
  constexpr int kAnswersAtOnce = 3;
  if (answering_.due(now)) answers_left_ = kAnswersAtOnce;
  if (answers_left_ == 0) return false;
  --answers_left_;
  return true;
}

}  // namespace myotis
