#pragma once

#include <string>
#include <string_view>

struct ddsi_serdata;
struct ddsi_sertype;

// A Cyclone DDS type whose samples stay CDR bytes, so that the wire shares its codec with recordings.
namespace myotis {

/// For dds_create_topic_sertype(), which takes it over.
ddsi_sertype* new_cdr_type(const std::string& dds_name);
/// For dds_writecdr(), which takes it over.
ddsi_serdata* new_cdr_sample(const ddsi_sertype* type, std::string cdr);
/// Of a sample from dds_takecdr(), whose reference it ends.
std::string release_cdr_sample(ddsi_serdata* sample);

}  // namespace myotis
