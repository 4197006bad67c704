#include "myotis/io/recording/bag/mcap_writer.h"

#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <cerrno>
#include <system_error>

#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/ros/message_definitions.h"

namespace myotis {
namespace {

constexpr std::size_t kMcapChunkBytes = 4 << 20;
constexpr std::uint32_t kNoCrc = 0;

std::string mcap_record(McapOp op, const ByteWriter& body) {
  return ByteWriter().put(op, std::uint64_t{body.bytes().size()}).raw(body.bytes()).bytes();
}

/// In the form that rosbag2 has read since Foxy.
std::string qos_text(bool latched) {
  constexpr std::string_view kNever = "{sec: 9223372036, nsec: 854775807}";
  return fmt::format(
      "- {{history: 1, depth: 10, reliability: 1, durability: {0}, deadline: {1}, lifespan: {1}, liveliness: 1, "
      "liveliness_lease_duration: {1}, avoid_ros_namespace_conventions: false}}",
      latched ? 1 : 2, kNever);
}

std::string zstd_packed(std::string_view bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), 0);
  const std::size_t size = ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1);
  if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
  packed.resize(size);
  return packed;
}

[[noreturn]] void fail_to_write(const std::filesystem::path& file) {
  throw std::system_error(errno != 0 ? errno : EIO, std::generic_category(), "cannot write " + file.string());
}

}  // namespace

McapWriter::McapWriter(std::filesystem::path file) : file_(std::move(file)) {
  std::filesystem::create_directories(file_.parent_path());
  stream_.open(file_, std::ios::binary);
  emit(kMcapMagic);
  emit(mcap_record(McapOp::kHeader, ByteWriter().counted("ros2").counted("myotis")));
}

void McapWriter::emit(std::string_view bytes) {
  if (!stream_.write(bytes.data(), std::ssize(bytes)).flush()) fail_to_write(file_);
  size_ += bytes.size();
}

/// Each channel has a schema of its own, with the same number.
std::uint16_t McapWriter::id_of(const Channel& channel) {
  const auto [entry, is_new] = channel_ids_.try_emplace(channel.topic, channel_ids_.size() + 1);
  const std::uint16_t id = entry->second;
  if (!is_new) return id;
  const std::string name = std::string(channel.type).insert(channel.type.find('/'), "/msg");
  const std::string schema = mcap_record(
      McapOp::kSchema, ByteWriter().put(id).counted(name).counted("ros2msg").counted(message_definition(channel.type)));
  const std::string metadata = ByteWriter().counted("offered_qos_profiles").counted(qos_text(channel.latched)).bytes();
  const std::string record =
      mcap_record(McapOp::kChannel, ByteWriter().put(id, id).counted(channel.topic).counted("cdr").counted(metadata));
  schemas_.raw(schema);
  channels_.raw(record);
  // Outside the chunks, so that they outlast damage to any one of them.
  emit(schema + record);
  return id;
}

void McapWriter::write(const Channel& channel, Time log_time, std::string_view cdr) {
  const std::uint16_t id = id_of(channel);
  const auto time = static_cast<std::uint64_t>(log_time.time_since_epoch().count());
  for (TimeSpan* span : {&times_, &chunk_times_}) *span = {std::min(span->first, time), std::max(span->last, time)};
  message_indexes_[id].put(time, std::uint64_t{chunk_.bytes().size()});
  const auto sequence = static_cast<std::uint32_t>(message_counts_[id]++);
  chunk_.raw(mcap_record(McapOp::kMessage, ByteWriter().put(id, sequence, time, time).raw(cdr)));
  if (chunk_.bytes().size() >= kMcapChunkBytes) flush_chunk();
}

void McapWriter::flush_chunk() {
  const std::string& records = chunk_.bytes();
  if (records.empty()) return;
  const std::string packed = zstd_packed(records);
  const std::uint64_t packed_size = packed.size();
  const std::uint64_t raw_size = records.size();
  const auto crc = static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(records.data()), raw_size));
  const std::uint64_t start = size_;
  emit(mcap_record(McapOp::kChunk, ByteWriter()
                                       .put(chunk_times_.first, chunk_times_.last, raw_size, crc)
                                       .counted("zstd")
                                       .put(packed_size)
                                       .raw(packed)));
  const std::uint64_t end = size_;
  ByteWriter index_offsets;
  for (const auto& [id, index] : message_indexes_) {
    index_offsets.put(id, size_);
    emit(mcap_record(McapOp::kMessageIndex, ByteWriter().put(id).counted(index.bytes())));
  }
  ByteWriter index;
  index.put(chunk_times_.first, chunk_times_.last, start, end - start).counted(index_offsets.bytes());
  index.put(size_ - end).counted("zstd").put(packed_size, raw_size);
  chunk_indexes_.raw(mcap_record(McapOp::kChunkIndex, index));
  ++chunk_count_;
  chunk_ = {};
  chunk_times_ = {};
  message_indexes_.clear();
}

std::string McapWriter::statistics() const {
  constexpr std::uint32_t kAttachments = 0;
  constexpr std::uint32_t kMetadata = 0;
  std::uint64_t messages = 0;
  ByteWriter counts;
  for (const auto& [id, count] : message_counts_) {
    messages += count;
    counts.put(id, count);
  }
  ByteWriter body;
  body.put(messages, static_cast<std::uint16_t>(channel_ids_.size()), static_cast<std::uint32_t>(channel_ids_.size()));
  body.put(kAttachments, kMetadata, chunk_count_, std::min(times_.first, times_.last), times_.last);
  return mcap_record(McapOp::kStatistics, body.counted(counts.bytes()));
}

void McapWriter::close() {
  flush_chunk();
  emit(mcap_record(McapOp::kDataEnd, ByteWriter().put(kNoCrc)));
  const std::uint64_t summary_start = size_;
  std::string offsets;
  const auto emit_group = [&](McapOp op, const std::string& records) {
    offsets += mcap_record(McapOp::kSummaryOffset, ByteWriter().put(op, size_, std::uint64_t{records.size()}));
    emit(records);
  };
  emit_group(McapOp::kSchema, schemas_.bytes());
  emit_group(McapOp::kChannel, channels_.bytes());
  emit_group(McapOp::kStatistics, statistics());
  emit_group(McapOp::kChunkIndex, chunk_indexes_.bytes());
  emit(offsets + mcap_record(McapOp::kFooter, ByteWriter().put(summary_start, size_, kNoCrc)));
  emit(kMcapMagic);
  stream_.close();  // Network file systems tell of a full disk only now.
  if (!stream_) fail_to_write(file_);
}

}  // namespace myotis
