#pragma once

#include "myotis/links/mavlink/byte_link.h"

namespace myotis {

/// 8 bits, no parity, no flow control. Throws InputError.
std::unique_ptr<ByteLink> open_serial_link(const std::string& device, const std::string& baud);

}  // namespace myotis
