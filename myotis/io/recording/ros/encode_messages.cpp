#include "myotis/io/recording/ros/encode_messages.h"

#include "myotis/io/recording/bag/byte_writer.h"

namespace myotis {
namespace {

class CdrWriter {
 public:
  CdrWriter() { out_.raw({"\0\1\0\0", kEncapsulationBytes}); }

  template <class... Numbers>
  CdrWriter& put(Numbers... values) {
    (aligned(sizeof values).put(values), ...);
    return *this;
  }

  CdrWriter& count(std::size_t value) { return put(static_cast<std::uint32_t>(value)); }

  CdrWriter& bytes(std::span<const std::byte> data) {
    count(data.size()).out_.raw({reinterpret_cast<const char*>(data.data()), data.size()});
    return *this;
  }

  CdrWriter& text(std::string_view letters) {
    count(letters.size() + 1).out_.raw(letters).put('\0');
    return *this;
  }

  CdrWriter& header(Time time, std::string_view frame) {
    constexpr std::int64_t kPerSecond = 1'000'000'000;
    const std::int64_t nanoseconds = time.time_since_epoch().count();
    return count(nanoseconds / kPerSecond).count(nanoseconds % kPerSecond).text(frame);
  }

  CdrWriter& vector(const Vec3& v) { return put(v.x(), v.y(), v.z()); }
  CdrWriter& quaternion(const Quat& q) { return vector(q.vec()).put(q.w()); }
  CdrWriter& pose(const Pose& value) { return vector(value.translation()).quaternion(Quat(value.linear())); }

  CdrWriter& unknown_covariance(int dimensions = 3) {
    for (int i = 0; i < dimensions * dimensions; ++i) put(0.0);
    return *this;
  }

  const std::string& message() const { return out_.bytes(); }

 private:
  static constexpr std::size_t kEncapsulationBytes = 4;

  ByteWriter& aligned(std::size_t size) {
    while ((out_.bytes().size() - kEncapsulationBytes) % size != 0) out_.put('\0');
    return out_;
  }

  ByteWriter out_;
};

std::string encode_float_cloud(Time time, std::string_view frame, const std::vector<std::string_view>& fields,
                               std::span<const std::byte> data) {
  constexpr std::uint8_t kFloat32 = 7;
  const std::size_t point_bytes = sizeof(float) * fields.size();
  CdrWriter out;
  out.header(time, frame).count(1).count(data.size() / point_bytes).count(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) out.text(fields[i]).count(sizeof(float) * i).put(kFloat32).count(1);
  return out.put(false).count(point_bytes).count(data.size()).bytes(data).put(false).message();
}

}  // namespace

std::string encode_scan(const LidarScan& scan, std::string_view frame) {
  static_assert(sizeof(LidarPoint) == 5 * sizeof(float) && offsetof(LidarPoint, offset_s) == 4 * sizeof(float));
  return encode_float_cloud(scan.start, frame, {"x", "y", "z", "intensity", "time"},
                            std::as_bytes(std::span(scan.points)));
}

std::string encode_points(Time time, std::string_view frame, std::span<const Vec3f> points) {
  return encode_float_cloud(time, frame, {"x", "y", "z"}, std::as_bytes(points));
}

std::string encode_imu(const ImuSample& sample, std::string_view frame) {
  CdrWriter out;
  out.header(sample.time, frame).quaternion(sample.attitude).unknown_covariance();
  out.vector(sample.angular_velocity).unknown_covariance();
  return out.vector(sample.acceleration).unknown_covariance().message();
}

std::string encode_pose(Time time, std::string_view frame, const Pose& pose) {
  return CdrWriter().header(time, frame).pose(pose).message();
}

std::string encode_odometry(const VehicleState& state, std::string_view frame, std::string_view body_frame) {
  CdrWriter out;
  out.header(state.time, frame).text(body_frame).pose(state.pose()).unknown_covariance(6);
  // The twist is in the body's frame.
  out.vector(state.orientation.conjugate() * state.velocity).vector(state.angular_velocity);
  return out.unknown_covariance(6).message();
}

std::string encode_path(Time time, std::string_view frame, std::span<const TimedPose> poses) {
  CdrWriter out;
  out.header(time, frame).count(poses.size());
  for (const TimedPose& pose : poses) out.header(pose.time, frame).pose(pose.T_world_body);
  return out.message();
}

std::string encode_transforms(Time time, const std::vector<FrameTransform>& transforms) {
  CdrWriter out;
  out.count(transforms.size());
  for (const auto& [parent, child, T_parent_child] : transforms)
    out.header(time, parent).text(child).pose(T_parent_child);
  return out.message();
}

std::string encode_image(Time time, std::string_view frame, const Camera& camera, std::string_view encoding,
                         std::span<const std::byte> pixels) {
  CdrWriter out;
  out.header(time, frame).count(camera.height).count(camera.width).text(encoding).put(false);
  return out.count(pixels.size() / camera.height).bytes(pixels).message();
}

std::string encode_camera_info(Time time, std::string_view frame, const Camera& camera) {
  // ROS puts the first pixel's centre at 0.
  const Vec2 centre = camera.centre_px.array() - 0.5;
  const double fy = camera.focal_px * (camera.distortion ? camera.distortion->aspect() : 1);
  const std::array rows{Vec3(camera.focal_px, 0, centre.x()), Vec3(0, fy, centre.y()), Vec3(0, 0, 1)};
  const auto lens = camera.distortion ? camera.distortion->coefficients() : LensDistortion::Coefficients{};
  CdrWriter out;
  out.header(time, frame).count(camera.height).count(camera.width).text("plumb_bob").count(lens.size());
  for (const double coefficient : lens) out.put(coefficient);
  for (const Vec3& row : rows) out.vector(row);
  out.vector(Vec3::UnitX()).vector(Vec3::UnitY()).vector(Vec3::UnitZ());
  for (const Vec3& row : rows) out.vector(row).put(0.0);
  // No binning, and no region of interest.
  return out.put(0U, 0U, 0U, 0U, 0U, 0U, false).message();
}

std::string encode_detections(const DetectionFrame& boxes, std::string_view frame) {
  CdrWriter out;
  out.header(boxes.time, frame).count(boxes.detections.size());
  for (const auto& [kind, score, box_px] : boxes.detections) {
    out.header(boxes.time, frame).count(1).text(name_of(kind)).put(score).pose(Pose::Identity()).unknown_covariance(6);
    out.put(box_px.center().x(), box_px.center().y(), 0.0, box_px.sizes().x(), box_px.sizes().y()).text("");
  }
  return out.message();
}

std::string encode_string(std::string_view text) { return CdrWriter().text(text).message(); }

}  // namespace myotis
