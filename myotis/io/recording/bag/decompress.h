#pragma once

#include <string>
#include <string_view>

namespace myotis {

/// Unpacks "bz2", "lz4" or "zstd" data, or copies "none" or "", into `unpacked`. Data that is cut short gives as much
/// as it holds. Throws DamagedData for other methods, for corrupt data and beyond kMaxBagRecordBytes.
void decompress(std::string_view method, std::string_view packed, std::string& unpacked);

}  // namespace myotis
