#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "myotis/comms/radio_frame.h"

namespace myotis {

/// One owner's documents on one topic. Every node takes them in order of version, so a single number says what it
/// holds: all up to newest_version(), but for those that were replaced.
class DocumentStream {
 public:
  /// 0 while it is empty.
  std::uint32_t newest_version() const { return documents_.empty() ? 0 : documents_.rbegin()->first; }
  const Document* find(std::uint32_t index) const;
  /// Adds those newer than `version` to `all`, the oldest first.
  void collect_after(std::uint32_t version, std::vector<SharedDocument>& all) const;

  /// Ignored unless it is the newest.
  void append(Document document);
  /// Appends whatever this chunk completes.
  void on_chunk(const DocumentChunk& chunk);
  /// What it holds of documents that it cannot yet append.
  std::vector<DocumentNews::Part> parts_held() const;

  /// Queues the next chunks for a node that holds all up to `version`, and `parts`.
  void serve(Time now, std::uint32_t version, const std::vector<DocumentNews::Part>& parts);
  /// Queues the newest document unasked, unless much is waiting.
  void push_newest(Time now);
  std::optional<DocumentChunk> take_chunk(Time now);

 private:
  /// A document's version, and the chunk's number in it.
  using ChunkId = std::pair<std::uint32_t, std::uint8_t>;

  struct Assembly {
    std::uint32_t follows = 0;
    std::uint32_t index = 0;
    std::uint8_t count = 0;
    std::map<std::uint8_t, WireBytes> chunks;
  };

  void append_finished(Topic topic, NodeId owner);

  /// Both by version.
  std::map<std::uint32_t, SharedDocument> documents_;
  std::map<std::uint32_t, Assembly> assemblies_;
  std::map<std::uint32_t, std::uint32_t> version_of_index_;

  std::set<ChunkId> queue_;
  Time last_asked_;
  std::deque<std::pair<Time, ChunkId>> just_sent_;
};

}  // namespace myotis
