#include "myotis/links/ros/cdr_type.h"

#include <dds/dds.h>
#include <dds/ddsi/ddsi_keyhash.h>
#include <dds/ddsi/ddsi_serdata.h>
#include <dds/ddsi/q_radmin.h>

#include <cstring>

namespace myotis {
namespace {

struct CdrSample : ddsi_serdata {
  std::string bytes;
};

const std::string& bytes_of(const ddsi_serdata* sample) { return static_cast<const CdrSample*>(sample)->bytes; }

ddsi_serdata* make_sample(const ddsi_sertype* type, ddsi_serdata_kind kind, std::string bytes = {}) {
  auto* sample = new CdrSample{{}, std::move(bytes)};
  ddsi_serdata_init(sample, type, kind);
  sample->hash = type->serdata_basehash;
  return sample;
}

/// Fragments come in order of their starts, and may overlap.
ddsi_serdata* join_fragments(const ddsi_sertype* type, ddsi_serdata_kind kind, const nn_rdata* fragment, size_t size) {
  std::string bytes;
  bytes.reserve(size);
  for (; fragment != nullptr && fragment->min <= bytes.size(); fragment = fragment->nextfrag) {
    if (fragment->maxp1 <= bytes.size()) continue;
    const unsigned char* start = NN_RMSG_PAYLOADOFF(fragment->rmsg, NN_RDATA_PAYLOAD_OFF(fragment));
    bytes.append(reinterpret_cast<const char*>(start) + (bytes.size() - fragment->min), fragment->maxp1 - bytes.size());
  }
  return make_sample(type, kind, std::move(bytes));
}

ddsi_serdata* join_pieces(const ddsi_sertype* type, ddsi_serdata_kind kind, ddsrt_msg_iovlen_t count,
                          const ddsrt_iovec_t* pieces, size_t /*size*/) {
  std::string bytes;
  for (size_t i = 0; i < count; ++i) bytes.append(static_cast<const char*>(pieces[i].iov_base), pieces[i].iov_len);
  return make_sample(type, kind, std::move(bytes));
}

// ROS topics have no keys, so all samples are of one instance; and none is ever turned into a C struct.
constexpr ddsi_serdata_ops kSampleOps{
    .eqkey = [](const ddsi_serdata*, const ddsi_serdata*) { return true; },
    .get_size = [](const ddsi_serdata* sample) { return static_cast<uint32_t>(bytes_of(sample).size()); },
    .from_ser = join_fragments,
    .from_ser_iov = join_pieces,
    .from_keyhash = [](const ddsi_sertype* type, const ddsi_keyhash*) { return make_sample(type, SDK_KEY); },
    .from_sample = [](const ddsi_sertype*, ddsi_serdata_kind, const void*) -> ddsi_serdata* { return nullptr; },
    .to_ser = [](const ddsi_serdata* sample, size_t offset, size_t size,
                 void* out) { bytes_of(sample).copy(static_cast<char*>(out), size, offset); },
    .to_ser_ref =
        [](const ddsi_serdata* sample, size_t offset, size_t size, ddsrt_iovec_t* piece) {
          *piece = {const_cast<char*>(bytes_of(sample).data()) + offset, size};
          return ddsi_serdata_ref(sample);
        },
    .to_ser_unref = [](ddsi_serdata* sample, const ddsrt_iovec_t*) { ddsi_serdata_unref(sample); },
    .to_sample = [](const ddsi_serdata*, void*, void**, void*) { return false; },
    .to_untyped =
        [](const ddsi_serdata* sample) {
          ddsi_serdata* key = make_sample(sample->type, SDK_KEY);
          key->type = nullptr;
          return key;
        },
    .untyped_to_sample = [](const ddsi_sertype*, const ddsi_serdata*, void*, void**, void*) { return true; },
    .free = [](ddsi_serdata* sample) { delete static_cast<CdrSample*>(sample); },
    .print = [](const ddsi_sertype*, const ddsi_serdata*, char* out, size_t size) -> size_t {
      return std::snprintf(out, size, "CDR");
    },
    .get_keyhash = [](const ddsi_serdata*, ddsi_keyhash* hash, bool) { *hash = {}; }};

const ddsi_sertype_ops kTypeOps{.version = ddsi_sertype_v0,  // NOLINT(performance-no-int-to-ptr): Cyclone's macro.
                                .free =
                                    [](ddsi_sertype* type) {
                                      ddsi_sertype_fini(type);
                                      delete type;
                                    },
                                .zero_samples = [](const ddsi_sertype*, void*, size_t) {},
                                .realloc_samples = [](void**, const ddsi_sertype*, void*, size_t, size_t) {},
                                .free_samples = [](const ddsi_sertype*, void**, size_t, dds_free_op_t) {},
                                // Cyclone compares and hashes the names itself.
                                .equal = [](const ddsi_sertype*, const ddsi_sertype*) { return true; },
                                .hash = [](const ddsi_sertype*) { return 0U; }};

}  // namespace

ddsi_sertype* new_cdr_type(const std::string& dds_name) {
  auto* type = new ddsi_sertype{};
  ddsi_sertype_init_flags(type, dds_name.c_str(), &kTypeOps, &kSampleOps, DDSI_SERTYPE_FLAG_TOPICKIND_NO_KEY);
  type->allowed_data_representation = DDS_DATA_REPRESENTATION_FLAG_XCDR1;
  return type;
}

ddsi_serdata* new_cdr_sample(const ddsi_sertype* type, std::string cdr) {
  // RTPS carries whole words; the encapsulation's last byte counts the padding.
  const std::size_t padding = (4 - cdr.size() % 4) % 4;
  cdr.append(padding, '\0').at(3) = static_cast<char>(padding);
  return make_sample(type, SDK_DATA, std::move(cdr));
}

std::string release_cdr_sample(ddsi_serdata* sample) {
  std::string bytes = bytes_of(sample);
  ddsi_serdata_unref(sample);
  return bytes;
}

}  // namespace myotis
