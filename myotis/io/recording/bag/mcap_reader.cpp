#include <zlib.h>

#include <map>

#include "myotis/io/recording/bag/mcap_op.h"
#include "myotis/io/recording/bag/record_file.h"

namespace myotis {
namespace {

class McapFile final : public ChunkedBagFile {
 public:
  explicit McapFile(const std::filesystem::path& file) : ChunkedBagFile(file, kMcapMagic.size()) {}

 private:
  std::optional<BagMessage> read_from_file() override {
    const auto op = file_.number<McapOp>();
    if (op == McapOp::kInvalid) file_.give_up("it ends in bytes that are no records");
    const ByteReader body(file_.read_up_to(file_.number<std::uint64_t>()));
    if (op != McapOp::kChunk) return file_.cut_short() ? std::nullopt : interpret(op, body);
    open_chunk(body);
    return std::nullopt;
  }

  std::optional<BagMessage> read_from_chunk() override {
    const auto op = chunk_.number<McapOp>();
    return interpret(op, ByteReader(chunk_.take(chunk_.number<std::uint64_t>())));
  }

  void open_chunk(ByteReader body) {
    body.take(3 * sizeof(std::uint64_t));  // Its first time, last time and size.
    const auto crc = body.number<std::uint32_t>();
    const std::string_view method = body.counted();
    const auto packed_size = body.number<std::uint64_t>();
    const std::string_view records = chunks_.unpack(method, body.rest().substr(0, packed_size));
    if (crc != 0 && !file_.cut_short() &&
        crc != crc32_z(0, reinterpret_cast<const Bytef*>(records.data()), records.size())) {
      throw DamagedData("a chunk fails its checksum");
    }
    chunk_ = ByteReader(records);
  }

  std::optional<BagMessage> interpret(McapOp op, ByteReader body) {
    closed_ |= op == McapOp::kDataEnd || op == McapOp::kFooter;
    if (op != McapOp::kSchema && op != McapOp::kChannel && op != McapOp::kMessage) return std::nullopt;
    const auto id = body.number<std::uint16_t>();
    if (op == McapOp::kSchema) {
      types_[id] = short_type_name(body.counted());
    } else if (op == McapOp::kChannel) {
      const auto schema = body.number<std::uint16_t>();
      topics_[id] = {
          .name = std::string(body.counted()), .type = types_[schema], .encoding = std::string(body.counted())};
    } else if (const auto topic = topics_.find(id); topic != topics_.end()) {
      body.take(sizeof(std::uint32_t));  // Its sequence number.
      const Time log_time = time_of_nanoseconds(body.number<std::uint64_t>());
      body.take(sizeof(std::uint64_t));  // When it was published.
      return BagMessage{&topic->second, log_time, body.rest()};
    }
    return std::nullopt;
  }

  std::map<std::uint16_t, std::string> types_;
  std::map<std::uint16_t, BagTopic> topics_;
};

}  // namespace

std::unique_ptr<BagFile> open_mcap(const std::filesystem::path& file) { return std::make_unique<McapFile>(file); }

}  // namespace myotis
