#include "myotis/survey/photo.h"

#include "myotis/comms/command.h"
#include "myotis/comms/document.h"

namespace myotis {
namespace {

constexpr std::uint8_t kPhotoFormat = 1;
constexpr double kPhotoTimeStepS = 0.1;

void transfer_heading(Wire& wire, Time& time) {
  std::uint8_t format = kPhotoFormat;
  wire.byte(format);
  wire.require(format == kPhotoFormat);
  wire.time(time, kPhotoTimeStepS);
}

}  // namespace

std::string_view image_format_of(const WireBytes& file) {
  constexpr std::uint8_t kJpegMark = 0xff;
  return !file.empty() && file.front() == kJpegMark ? "jpeg" : "webp";
}

void transfer(Wire& wire, PhotoRequest& request) {
  transfer_heading(wire, request.time);
  wire.byte(request.uav);
  bool of_hypothesis = request.hypothesis.has_value();
  wire.flags({&of_hypothesis});
  wire.optional(of_hypothesis, request.hypothesis, [&](HypothesisId& id) { wire.number(id); });
  if (!of_hypothesis) wire.byte(request.camera);
}

void transfer(Wire& wire, Photo& photo) {
  transfer_heading(wire, photo.time);
  wire.bytes(photo.file, kMaxDocumentBytes);
  WireBytes reason(photo.reason.begin(), photo.reason.end());
  wire.bytes(reason, Acknowledgement::kMaxReasonBytes);
  photo.reason.assign(reason.begin(), reason.end());
}

}  // namespace myotis
