#pragma once

#include <span>
#include <utility>
#include <vector>

#include "myotis/links/mavlink/messages.h"

namespace myotis::mavlink {

struct Frame {
  std::uint8_t system = 0;
  std::uint8_t component = 0;
  Message message;
};

/// Finds the MAVLink 2 frames of known messages in a stream, and passes over all else: junk, damaged frames, unknown
/// messages, MAVLink 1. A signature is skipped, not checked. Between calls it holds less than one frame.
class Parser {
 public:
  /// The frames that `bytes` complete.
  std::vector<Frame> parse(std::span<const std::uint8_t> bytes);

 private:
  std::vector<std::uint8_t> pending_;
};

/// Takes the frames of the messages `ids` out of `bytes`, and returns them. Both keep their order and their very bytes.
/// It is for whole frames: from the first byte that starts none, all stays.
std::vector<std::uint8_t> extract_frames(std::vector<std::uint8_t>& bytes, std::initializer_list<std::uint16_t> ids);

/// Frames and numbers one component's messages, and keeps them until they are taken.
class Outbox {
 public:
  Outbox(std::uint8_t system, std::uint8_t component) : system_(system), component_(component) {}

  void set_system(std::uint8_t system) { system_ = system; }
  /// Dropped if 64 kB are waiting.
  void send(const Message& message);
  std::vector<std::uint8_t> take() { return std::exchange(bytes_, {}); }

 private:
  std::uint8_t system_;
  std::uint8_t component_;
  std::uint8_t sequence_ = 0;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace myotis::mavlink
