#pragma once

#include <functional>
#include <map>

#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/ros/tf_tree.h"
#include "myotis/io/recording/warnings.h"

namespace myotis {

struct TopicSurvey {
  BagTopic topic;
  std::size_t count = 0;
  /// How many of its messages name each frame, and the one that they are all moved to.
  std::map<std::string, std::size_t> frames;
  std::string frame;
  /// Its first raw packet, or the Ouster's metadata that it holds.
  std::string sample;

  /// Clouds in a frame that is fixed to the world are maps.
  bool is_map() const { return frame == "map" || frame == "world"; }
};

/// What one pass over a bag or a capture shows.
struct BagSurvey {
  using Kind = std::function<bool(const TopicSurvey&)>;

  BagSurvey(std::filesystem::path bag, Warnings& warnings);

  /// A line for each, after a line end.
  std::string list_of(const Kind& kind) const;
  /// The topic of `kind` that was `asked` for with `flag`, or else the only one. Null if there is none and none was
  /// asked for. Throws InputError.
  const TopicSurvey* choose(const Kind& kind, const std::string& asked, std::string_view flag) const;

  std::filesystem::path path;
  std::map<std::string, TopicSurvey> topics;
  TfTree transforms;
  std::string settings;
};

/// The leading slash may be left out.
bool is_topic_named(const std::string& topic, const std::string& name);
void warn_of_message(const std::string& topic, const DamagedData& damage, Warnings& warnings);

}  // namespace myotis
