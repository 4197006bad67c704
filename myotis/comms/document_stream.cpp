#include "myotis/comms/document_stream.h"

#include <climits>
#include <utility>

namespace myotis {
namespace {

/// What one request is answered with, at most.
constexpr std::size_t kWindowChunks = 96;
constexpr std::size_t kMostAssemblies = 2 * DocumentNews::kMaxParts;
/// A neighbour that has not asked again for this long has left.
constexpr Duration kQueueLifetime = std::chrono::seconds(6);
/// A request that comes this soon after a chunk was written before the chunk arrived.
constexpr Duration kRoundTrip = std::chrono::milliseconds(250);

std::uint8_t count_of_chunks(const Document& document) {
  const std::size_t count = (document.bytes.size() + DocumentChunk::kBytes - 1) / DocumentChunk::kBytes;
  return static_cast<std::uint8_t>(std::max<std::size_t>(count, 1));
}

bool is_among(const std::vector<DocumentNews::Part>& parts, std::uint32_t version, std::size_t number) {
  const auto part = std::ranges::find(parts, version, &DocumentNews::Part::version);
  return part != parts.end() && number / CHAR_BIT < part->held.size() &&
         (part->held[number / CHAR_BIT] >> number % CHAR_BIT & 1) != 0;
}

}  // namespace

const Document* DocumentStream::find(std::uint32_t index) const {
  const auto found = version_of_index_.find(index);
  return found == version_of_index_.end() ? nullptr : documents_.at(found->second).get();
}

void DocumentStream::collect_after(std::uint32_t version, std::vector<SharedDocument>& all) const {
  for (auto at = documents_.upper_bound(version); at != documents_.end(); ++at) all.push_back(at->second);
}

void DocumentStream::append(Document document) {
  const std::uint32_t version = document.version;
  if (version <= newest_version() || document.bytes.size() > kMaxDocumentBytes) return;
  documents_.erase(std::exchange(version_of_index_[document.index], version));
  documents_.emplace(version, std::make_shared<const Document>(std::move(document)));
}

void DocumentStream::on_chunk(const DocumentChunk& chunk) {
  // Whoever asked for it has probably heard it too.
  queue_.erase({chunk.version, chunk.number});
  if (chunk.version <= newest_version()) return;
  Assembly& assembly =
      assemblies_.try_emplace(chunk.version, Assembly{chunk.follows, chunk.index, chunk.count}).first->second;
  if (assembly.index != chunk.index || assembly.count != chunk.count) return;
  assembly.follows = std::min(assembly.follows, chunk.follows);
  assembly.chunks.try_emplace(chunk.number, chunk.bytes);
  append_finished(chunk.topic, chunk.owner);
  if (assemblies_.size() > kMostAssemblies) assemblies_.erase(std::prev(assemblies_.end()));
}

void DocumentStream::append_finished(Topic topic, NodeId owner) {
  for (const auto& [version, assembly] : assemblies_) {
    if (assembly.follows > newest_version() || assembly.chunks.size() < assembly.count) continue;
    Document document{topic, owner, assembly.index, version};
    for (const auto& [number, bytes] : assembly.chunks) {
      document.bytes.insert(document.bytes.end(), bytes.begin(), bytes.end());
    }
    append(std::move(document));
  }
  assemblies_.erase(assemblies_.begin(), assemblies_.upper_bound(newest_version()));
}

std::vector<DocumentNews::Part> DocumentStream::parts_held() const {
  std::vector<DocumentNews::Part> parts;
  for (const auto& [version, assembly] : assemblies_) {
    if (parts.size() == DocumentNews::kMaxParts) break;
    WireBytes& held = parts.emplace_back(DocumentNews::Part{version}).held;
    for (const auto& [number, bytes] : assembly.chunks) {
      held.resize(number / CHAR_BIT + 1);
      held.back() |= 1U << number % CHAR_BIT;
    }
  }
  return parts;
}

void DocumentStream::serve(Time now, std::uint32_t version, const std::vector<DocumentNews::Part>& parts) {
  last_asked_ = now;
  std::size_t queued = 0;
  auto at = documents_.upper_bound(version);
  for (std::size_t i = 0; i < DocumentNews::kMaxParts && at != documents_.end(); ++i, ++at) {
    for (std::uint8_t number = 0; number < count_of_chunks(*at->second) && queued < kWindowChunks; ++number) {
      if (is_among(parts, at->first, number)) continue;
      queue_.emplace(at->first, number);
      ++queued;
    }
    // It holds all of the next document, so it waits for one that was replaced. Any chunk tells it so.
    if (queued == 0) {
      queue_.emplace(at->first, 0);
      ++queued;
    }
  }
  for (const auto& [time, chunk] : just_sent_) {
    if (now - time < kRoundTrip) queue_.erase(chunk);
  }
}

void DocumentStream::push_newest(Time now) {
  if (documents_.empty() || queue_.size() >= kWindowChunks) return;
  last_asked_ = now;
  const Document& newest = *documents_.rbegin()->second;
  for (std::uint8_t number = 0; number < count_of_chunks(newest); ++number) queue_.emplace(newest.version, number);
}

std::optional<DocumentChunk> DocumentStream::take_chunk(Time now) {
  if (now - last_asked_ > kQueueLifetime) queue_.clear();
  while (!queue_.empty()) {
    const auto [version, number] = queue_.extract(queue_.begin()).value();
    const auto found = documents_.find(version);
    if (found == documents_.end()) continue;
    while (!just_sent_.empty() && now - just_sent_.front().first >= kRoundTrip) just_sent_.pop_front();
    just_sent_.emplace_back(now, ChunkId(version, number));

    const Document& document = *found->second;
    const auto rest = std::span(document.bytes).subspan(number * DocumentChunk::kBytes);
    const auto bytes = rest.first(std::min(rest.size(), DocumentChunk::kBytes));
    return DocumentChunk{.topic = document.topic,
                         .owner = document.owner,
                         .version = version,
                         .follows = found == documents_.begin() ? 0 : std::prev(found)->first,
                         .index = document.index,
                         .count = count_of_chunks(document),
                         .number = number,
                         .bytes = {bytes.begin(), bytes.end()}};
  }
  return std::nullopt;
}

}  // namespace myotis
