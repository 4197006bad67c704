#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace myotis {

/// What was wrong with an input, and what was done about it. Each text is kept once, however often it is read.
class Warnings {
 public:
  void add(const std::string& text) {
    constexpr std::size_t kMost = 50;
    if (texts_.size() > kMost || std::ranges::count(texts_, text) > 0) return;
    texts_.push_back(texts_.size() < kMost ? text : "further warnings are left out");
  }

  const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::vector<std::string> texts_;
};

}  // namespace myotis
