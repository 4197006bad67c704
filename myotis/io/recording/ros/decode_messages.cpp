#include "myotis/io/recording/ros/decode_messages.h"

#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/recording/ros/message_reader.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

struct CloudColumn {
  PointCloud::Field field;
  std::uint64_t offset;
  NumberType type;
};

bool is_livox(const BagTopic& topic) { return topic.type.starts_with("livox") && topic.type.ends_with("/CustomMsg"); }

Time read_stamp(MessageReader& reader, const BagMessage& message) {
  const Time stamp = reader.header().stamp;
  // A simulation's first reading may really be of time zero.
  return stamp == Time() && message.log_time > time_at(1) ? message.log_time : stamp;
}

std::vector<CloudColumn> read_cloud_columns(MessageReader& reader) {
  static constexpr std::array<NumberType, 10> kTypes{
      {{'I', 1}, {'U', 1}, {'I', 2}, {'U', 2}, {'I', 4}, {'U', 4}, {'F', 4}, {'F', 8}, {'I', 8}, {'U', 8}}};
  constexpr std::size_t kLeastFieldBytes = 13;
  std::vector<CloudColumn> columns;
  const auto has = [&](PointCloud::Field field) { return std::ranges::count(columns, field, &CloudColumn::field) > 0; };
  for (std::size_t left = reader.count(kLeastFieldBytes); left > 0; --left) {
    const auto field = PointCloud::field_named(lower_case(reader.text()));
    const auto offset = reader.number<std::uint32_t>();
    const std::size_t datatype = reader.number<std::uint8_t>();
    reader.number<std::uint32_t>();  // How many values the field has; the first serves.
    if (!field || has(*field)) continue;
    if (datatype < 1 || datatype > kTypes.size()) throw DamagedData("a point's field has no valid type");
    columns.push_back({*field, offset, kTypes[datatype - 1]});
  }
  if (!has(PointCloud::Field::kX) || !has(PointCloud::Field::kY) || !has(PointCloud::Field::kZ)) {
    throw DamagedData("the points lack x, y or z");
  }
  return columns;
}

PointCloud read_point_cloud2(MessageReader& reader) {
  constexpr std::uint64_t kMaxPoints = 1 << 24;
  const std::uint64_t height = reader.number<std::uint32_t>();
  const std::uint64_t width = reader.number<std::uint32_t>();
  const std::vector<CloudColumn> columns = read_cloud_columns(reader);
  const bool big_endian = reader.number<std::uint8_t>() != 0;
  const std::uint64_t point_step = reader.number<std::uint32_t>();
  const std::uint64_t stated_row_step = reader.number<std::uint32_t>();
  const std::string_view data = reader.bytes();
  if (height * width > kMaxPoints) throw DamagedData("there are more than 16 million points");
  if (height * width == 0) return {};
  // Some drivers leave the row's step at 0, or give the size of the whole cloud.
  const bool padded_rows = stated_row_step > width * point_step && height * stated_row_step <= data.size();
  const std::uint64_t row_step = padded_rows ? stated_row_step : width * point_step;
  if (height * row_step > data.size()) throw DamagedData("there are fewer points than width × height");

  PointCloud cloud;
  for (const CloudColumn& column : columns) {
    if (column.offset + column.type.bytes > point_step) throw DamagedData("a field lies outside its point");
    cloud.positions.resize(height * width);
    for (std::uint64_t row = 0, point = 0; row < height; ++row) {
      for (std::uint64_t i = 0; i < width; ++i, ++point) {
        const char* bytes = &data[row * row_step + i * point_step + column.offset];
        cloud.set(point, column.field, binary_number(bytes, column.type, big_endian));
      }
    }
  }
  return cloud;
}

PointCloud read_livox_points(MessageReader& reader) {
  constexpr std::size_t kPointBytes = 19;
  reader.number<std::uint64_t>();  // The time base, which the stamp repeats.
  reader.number<std::uint32_t>();  // The number of points, which the list repeats.
  reader.number<std::uint32_t>();  // The LiDAR's number, and three spare bytes.
  PointCloud cloud;
  for (std::size_t left = reader.count(kPointBytes); left > 0; --left) {
    cloud.times.push_back(reader.number<std::uint32_t>());
    cloud.positions.push_back(Vec3f{reader.number<float>(), reader.number<float>(), reader.number<float>()});
    cloud.intensities.push_back(reader.number<std::uint8_t>());
    reader.number<std::uint8_t>();  // The tag.
    reader.number<std::uint8_t>();  // The line.
  }
  return cloud;
}

/// False if the covariance marks its quantity as absent.
bool read_covariance(MessageReader& reader) {
  const bool present = reader.vector().x() != -1;
  reader.vector();
  reader.vector();
  return present;
}

}  // namespace

bool holds_clouds(const BagTopic& topic) {
  return MessageReader::can_read(topic) && (topic.type == "sensor_msgs/PointCloud2" || is_livox(topic));
}

bool holds_imu(const BagTopic& topic) { return MessageReader::can_read(topic) && topic.type == "sensor_msgs/Imu"; }

bool holds_transforms(const BagTopic& topic) {
  return MessageReader::can_read(topic) && (topic.type == "tf2_msgs/TFMessage" || topic.type == "tf/tfMessage");
}

LoggedCloud decode_cloud(const BagMessage& message) {
  MessageReader reader(message);
  return {read_stamp(reader, message), message.log_time,
          is_livox(*message.topic) ? read_livox_points(reader) : read_point_cloud2(reader)};
}

LoggedImu decode_imu(const BagMessage& message) {
  MessageReader reader(message);
  LoggedImu imu{read_stamp(reader, message), message.log_time};
  const Quat attitude = reader.quaternion();
  // Drivers without a filter also leave the identity or zeros there.
  if (read_covariance(reader) && std::abs(attitude.norm() - 1) < 0.1 && !attitude.vec().isZero(0)) {
    imu.attitude = attitude;
  }
  imu.angular_velocity = reader.vector();
  read_covariance(reader);
  imu.acceleration = reader.vector();
  return imu;
}

std::vector<FrameTransform> decode_transforms(const BagMessage& message) {
  constexpr std::size_t kLeastTransformBytes = 72;
  MessageReader reader(message);
  std::vector<FrameTransform> transforms(reader.count(kLeastTransformBytes));
  for (FrameTransform& transform : transforms) {
    transform.parent = reader.header().frame;
    transform.child = reader.frame();
    const Vec3 translation = reader.vector();
    transform.T_parent_child = make_pose(translation, reader.quaternion().normalized());
  }
  return transforms;
}

std::string decode_frame(const BagMessage& message) { return MessageReader(message).header().frame; }

std::string decode_string(const BagMessage& message) { return std::string(MessageReader(message).text()); }

}  // namespace myotis
