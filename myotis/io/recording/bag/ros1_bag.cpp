#include <map>

#include "myotis/io/recording/bag/record_file.h"

namespace myotis {
namespace {

enum class Ros1Op : std::uint8_t { kMessage = 2, kChunk = 5, kChunkInfo = 6, kConnection = 7 };

/// The value of one of a header's "name=value" items.
std::string_view ros1_field(std::string_view header, std::string_view name) {
  for (ByteReader items(header); !items.rest().empty();) {
    const std::string_view item = items.counted();
    if (item.starts_with(name) && item.substr(name.size()).starts_with('=')) return item.substr(name.size() + 1);
  }
  throw DamagedData("a record's header lacks a field");
}

Ros1Op ros1_op(std::string_view header) { return ByteReader(ros1_field(header, "op")).number<Ros1Op>(); }

class Ros1Bag final : public ChunkedBagFile {
 public:
  explicit Ros1Bag(const std::filesystem::path& file) : ChunkedBagFile(file, kRos1BagMagic.size()) {}

 private:
  std::optional<BagMessage> read_from_file() override {
    const std::string header(file_.read_up_to(file_.number<std::uint32_t>()));
    if (header.find("op=") == std::string::npos) file_.give_up("it ends in bytes that are no records");
    std::uint64_t size = file_.number<std::uint32_t>();
    if (ros1_op(header) != Ros1Op::kChunk) {
      const std::string_view data = file_.read_up_to(size);
      return file_.cut_short() ? std::nullopt : interpret(header, data);
    }
    // The chunk that was being written when the power failed has no size yet.
    if (size == 0) size = file_.left() + 1;
    chunk_ = ByteReader(chunks_.unpack(ros1_field(header, "compression"), file_.read_up_to(size)));
    return std::nullopt;
  }

  std::optional<BagMessage> read_from_chunk() override {
    const std::string_view header = chunk_.counted();
    return interpret(header, chunk_.counted());
  }

  std::optional<BagMessage> interpret(std::string_view header, std::string_view data) {
    const Ros1Op op = ros1_op(header);
    closed_ |= op == Ros1Op::kChunkInfo;
    if (op != Ros1Op::kConnection && op != Ros1Op::kMessage) return std::nullopt;
    const auto id = ByteReader(ros1_field(header, "conn")).number<std::uint32_t>();
    if (op == Ros1Op::kConnection) {
      topics_[id] = {std::string(ros1_field(header, "topic")), std::string(ros1_field(data, "type")), "ros1"};
      return std::nullopt;
    }
    const auto topic = topics_.find(id);
    if (topic == topics_.end()) return std::nullopt;
    ByteReader time(ros1_field(header, "time"));
    const std::uint64_t whole_s = time.number<std::uint32_t>();
    return BagMessage{&topic->second, time_of_nanoseconds(whole_s * 1'000'000'000 + time.number<std::uint32_t>()),
                      data};
  }

  std::map<std::uint32_t, BagTopic> topics_;
};

}  // namespace

std::unique_ptr<BagFile> open_ros1_bag(const std::filesystem::path& file) { return std::make_unique<Ros1Bag>(file); }

}  // namespace myotis
