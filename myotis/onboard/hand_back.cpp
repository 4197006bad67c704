#include "myotis/onboard/hand_back.h"

#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::uint32_t kHandBackFormat = 1;
enum class HandBackPart : std::uint8_t { kSamples, kEnd };

/// Visits the record's members: `plain` for one that holds no pointer, and `list` for a vector of such.
void for_each_member(auto& record, const auto& plain, const auto& list) {
  plain(record.cell_m);
  plain(record.surface_coverage);
  list(record.occupied_centres);
  list(record.free_sides);
  list(record.free_cubes);
  list(record.spheres);
  list(record.facets);
  list(record.ltv_map.segments);
  list(record.ltv_map.portals);
  list(record.frontiers_left);
  list(record.landing_spots);
  list(record.slam.corrected);
  list(record.slam.closures);
  plain(record.slam.submaps);
  plain(record.slam.radio_bytes);
}

void put_list(ByteWriter& writer, const auto& values) {
  writer.counted({reinterpret_cast<const char*>(values.data()), std::span(values).size_bytes()});
}

void take_plain(ByteReader& reader, auto& value) {
  std::ranges::copy(reader.take(sizeof value), reinterpret_cast<char*>(&value));
}

template <class Value>
void take_list(ByteReader& reader, std::vector<Value>& values) {
  for (ByteReader items(reader.counted()); !items.rest().empty();) take_plain(items, values.emplace_back());
}

void take_end(ByteReader& reader, HandBack& back) {
  UavRecord record;
  for_each_member(
      record, [&](auto& value) { take_plain(reader, value); }, [&](auto& values) { take_list(reader, values); });
  record.events.resize(reader.number<std::uint32_t>());
  for (UavEvent& event : record.events) {
    take_plain(reader, event.time);
    take_plain(reader, event.kind);
    take_plain(reader, event.position);
    event.text = reader.counted();
  }
  take_plain(reader, back.cpu_s);
  back.record = std::move(record);
}

}  // namespace

HandBackWriter::HandBackWriter(const std::filesystem::path& file) : stream_(file, std::ios::binary) {
  stream_ << ByteWriter().put(kHandBackFormat).bytes();
}

void HandBackWriter::add(std::span<const ControlSample> samples) {
  if (samples.empty()) return;
  ByteWriter writer;
  put_list(writer.put(HandBackPart::kSamples), samples);
  stream_ << writer.bytes() << std::flush;
}

void HandBackWriter::finish(const UavRecord& record, const StageTimes& cpu_s) {
  ByteWriter writer;
  writer.put(HandBackPart::kEnd);
  for_each_member(
      record, [&](const auto& value) { writer.put(value); }, [&](const auto& values) { put_list(writer, values); });
  writer.put(static_cast<std::uint32_t>(record.events.size()));
  for (const UavEvent& event : record.events) writer.put(event.time, event.kind, event.position).counted(event.text);
  stream_ << writer.put(cpu_s).bytes() << std::flush;
  if (!stream_) throw std::runtime_error("cannot write the flight's record for the simulator; is the disk full?");
}

HandBack read_hand_back(const std::filesystem::path& file) {
  HandBack back;
  if (!std::filesystem::exists(file)) return back;
  const std::string bytes = read_file_bytes(file);
  try {
    ByteReader reader(bytes);
    if (reader.number<std::uint32_t>() != kHandBackFormat) throw std::runtime_error(file.string() + ": unknown format");
    while (reader.number<HandBackPart>() == HandBackPart::kSamples) take_list(reader, back.samples);
    take_end(reader, back);
  } catch (const DamagedData&) {
    // The process was killed.
  }
  return back;
}

}  // namespace myotis
