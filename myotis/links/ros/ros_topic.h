#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "myotis/links/ros/ros_node.h"

struct ddsi_sertype;

// The two ends of a ROS 2 topic, for messages as CDR bytes. Any thread may use them. Their constructors throw
// InputError for a name that is no absolute ROS name.
namespace myotis {

struct RosType {
  std::string_view package;
  std::string_view name;
  /// RIHS01 of the definition. Nodes of Iron and later warn of an endpoint without it.
  std::string_view hash;
};

inline constexpr RosType kRosPointCloud2{"sensor_msgs", "PointCloud2",
                                         "9198cabf7da3796ae6fe19c4cb3bdd3525492988c70522628af5daa124bae2b5"};
inline constexpr RosType kRosImu{"sensor_msgs", "Imu",
                                 "7d9a00ff131080897a5ec7e26e315954b8eae3353c3f995c55faf71574000b5b"};
inline constexpr RosType kRosImage{"sensor_msgs", "Image",
                                   "d31d41a9a4c4bc8eae9be757b0beed306564f7526c88ea6a4588fb9582527d47"};
inline constexpr RosType kRosCameraInfo{"sensor_msgs", "CameraInfo",
                                        "b3dfd68ff46c9d56c80fd3bd4ed22c7a4ddce8c8348f2f59c299e73118e7e275"};
inline constexpr RosType kRosDetections{"vision_msgs", "Detection2DArray",
                                        "214274120007f4a683866481336b70310268cfa107aebe9d594a6acf75bda968"};
inline constexpr RosType kRosOdometry{"nav_msgs", "Odometry",
                                      "3cc97dc7fb7502f8714462c526d369e35b603cfc34d946e3f2eda2766dfec6e0"};
inline constexpr RosType kRosPath{"nav_msgs", "Path",
                                  "1957a5bb3cee5da65c4e52e52b65a93df227efce4c20f8458b36e73066ca334b"};
inline constexpr RosType kRosTransforms{"tf2_msgs", "TFMessage",
                                        "e369d0f05a23ae52508854b66f6aa0437f3449d652e8cbf22d5abe85d020f087"};

/// Deletes a DDS entity when it goes.
class DdsHandle {
 public:
  /// Throws std::runtime_error if `handle` is an error code.
  explicit DdsHandle(std::int32_t handle);
  ~DdsHandle();
  DdsHandle(const DdsHandle&) = delete;
  DdsHandle& operator=(const DdsHandle&) = delete;

  std::int32_t get() const { return handle_; }

 private:
  std::int32_t handle_;
};

/// Reliable, so that it suits any subscriber. Of what is not yet acknowledged, it keeps the last `depth` messages.
class RosWriter {
 public:
  /// `latched`: late subscribers get the last message.
  RosWriter(const RosNode& node, const std::string& topic, const RosType& type, int depth, bool latched = false);

  void write(std::string cdr) const;
  bool has_subscribers() const;

 private:
  ddsi_sertype* type_ = nullptr;
  DdsHandle topic_;
  DdsHandle writer_;
};

/// Keeps the last `depth` messages. Only a reliable reader gets a big message's lost fragments again, and only a
/// best-effort one hears a best-effort driver; so it is one of each, and uses the first where it can.
class RosReader {
 public:
  RosReader(const RosNode& node, const std::string& topic, const RosType& type, int depth);

  /// The oldest.
  std::optional<std::string> take() const;
  int publishers() const;

 private:
  ddsi_sertype* type_ = nullptr;
  DdsHandle topic_;
  DdsHandle reliable_;
  DdsHandle best_effort_;
};

}  // namespace myotis
