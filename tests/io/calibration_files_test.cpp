#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/calibration/pose_file.h"
#include "myotis/io/recording/ros/decode_cameras.h"
#include "myotis/io/recording/ros/encode_messages.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;

std::string with_replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

TEST(CameraFile, RoundTripsInRosPixels) {
  const ScratchFolder folder;
  Camera camera = Camera::looking(0, 0, 640, 480, radians(90));
  const std::string plain = camera_file_text(camera, "left: 1");
  EXPECT_THAT(plain, HasSubstr("data: [320.00000000, 0.00000000, 319.50000000, 0.00000000, 320.00000000, 239.5"));
  EXPECT_FALSE(read_camera_file(folder.write("plain.yaml", plain)).distortion);

  camera.distortion = LensDistortion({-0.2, 0.05, 0.001, -0.002, 0.01}, 1.02);
  const Camera read = read_camera_file(folder.write("lens.yaml", camera_file_text(camera, "left")));
  EXPECT_EQ(read.width, 640);
  EXPECT_EQ(read.height, 480);
  EXPECT_LT((read.project({0.7, -0.5, 1}).value() - camera.project({0.7, -0.5, 1}).value()).norm(), 1e-5);
}

TEST(CameraInfo, IsRecordedWithItsLens) {
  Camera camera = Camera::looking(0, 0, 640, 480, radians(90));
  camera.distortion = LensDistortion({-0.2, 0.05, 0.001, -0.002, 0.01}, 1.02);
  const BagTopic topic{.encoding = "cdr"};
  const Camera read = decode_camera_info({&topic, Time(), encode_camera_info(Time(), "left", camera)}, false);
  EXPECT_LT((read.project({0.7, -0.5, 1}).value() - camera.project({0.7, -0.5, 1}).value()).norm(), 1e-9);
}

TEST(CameraFile, RefusesWhatItCannotUse) {
  const ScratchFolder folder;
  const auto complaint = [&](const std::string& old, const std::string& with) {
    const std::string text = camera_file_text(Camera::looking(0, 0, 640, 480, radians(90)), "left");
    return complaint_of([&] { read_camera_file(folder.write("c.yaml", with_replaced(text, old, with))); });
  };
  EXPECT_THAT(complaint("plumb_bob", "equidistant"), HasSubstr("c.yaml:8: distortion_model: 'equidistant'"));
  EXPECT_THAT(complaint("320.0", "0.0"), HasSubstr("not a calibrated camera"));
  EXPECT_THAT(complaint("319.5", "319,5"), HasSubstr("c.yaml:7: camera_matrix.data is not a list of 9"));
  EXPECT_THAT(complaint("image_height: 480\n", ""), HasSubstr("image_height: missing"));
}

TEST(PoseFile, RoundTripsAndRefusesOtherPoses) {
  const ScratchFolder folder;
  const Pose pose = make_pose({512345.678, 5432109.876, -3}, exp_rotation({0.3, -2, 1}));
  const std::string text = pose_file_text(pose, kWorldBodyFrames);
  const Pose read = read_pose_file(folder.write("p.yaml", text), kWorldBodyFrames);
  EXPECT_LT((read.matrix() - pose.matrix()).norm(), 1e-6);

  const auto complaint = [&](const std::string& old, const std::string& with) {
    return complaint_of(
        [&] { read_pose_file(folder.write("p.yaml", with_replaced(text, old, with)), kWorldBodyFrames); });
  };
  EXPECT_THAT(complaint("world", "lidar"), HasSubstr("p.yaml:2: parent: is 'lidar'"));
  EXPECT_THAT(complaint("format: 1", "format: 2"), HasSubstr("newer"));
  EXPECT_THAT(complaint("512345.678000", "nan"), HasSubstr("p.yaml:4: position_m holds 'nan'"));
  EXPECT_THAT(complaint("xyzw: [", "xyzw: [9, 0, 0, 0] #"), HasSubstr("unit quaternion"));
}

}  // namespace
}  // namespace myotis
