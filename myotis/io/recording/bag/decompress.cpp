#include "myotis/io/recording/bag/decompress.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <lz4frame.h>
#include <zstd.h>

#include <functional>
#include <memory>
#include <span>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {
namespace {

struct UnpackProgress {
  std::size_t read = 0;
  std::size_t written = 0;
  bool failed = false;
  bool finished = false;
};

/// Where the output goes, and the size past which unpacking stops.
struct UnpackTarget {
  std::string& bytes;
  std::size_t limit;
};

/// The output grows with what the data really holds, whatever size its header claims.
void unpack_in_steps(std::string_view packed, const UnpackTarget& unpacked,
                     const std::function<UnpackProgress(std::string_view, std::span<char>)>& step) {
  constexpr std::size_t kFirstStepBytes = 1 << 12;
  constexpr std::size_t kStepBytes = 1 << 18;
  while (unpacked.bytes.size() < unpacked.limit) {
    const std::size_t size = unpacked.bytes.size();
    unpacked.bytes.resize(std::min(size + std::clamp(size, kFirstStepBytes, kStepBytes), unpacked.limit));
    const UnpackProgress progress = step(packed, std::span(unpacked.bytes).subspan(size));
    if (progress.failed) throw DamagedData("compressed data is corrupt");
    unpacked.bytes.resize(size + progress.written);
    packed.remove_prefix(progress.read);
    if (progress.finished || progress.read + progress.written == 0) return;
  }
}

void unpack_bz2(std::string_view packed, const UnpackTarget& unpacked) {
  bz_stream stream{};
  if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  const std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> closer(&stream, BZ2_bzDecompressEnd);
  unpack_in_steps(packed, unpacked, [&](std::string_view in, std::span<char> out) {
    stream.next_in = const_cast<char*>(in.data());
    stream.avail_in = static_cast<unsigned>(in.size());
    stream.next_out = out.data();
    stream.avail_out = static_cast<unsigned>(out.size());
    const int status = BZ2_bzDecompress(&stream);
    return UnpackProgress{in.size() - stream.avail_in, out.size() - stream.avail_out, status < 0,
                          status == BZ_STREAM_END};
  });
}

void unpack_lz4(std::string_view packed, const UnpackTarget& unpacked) {
  LZ4F_dctx* context = nullptr;
  if (LZ4F_isError(LZ4F_createDecompressionContext(&context, LZ4F_VERSION)) != 0) throw std::bad_alloc();
  const std::unique_ptr<LZ4F_dctx, decltype(&LZ4F_freeDecompressionContext)> closer(context,
                                                                                    LZ4F_freeDecompressionContext);
  unpack_in_steps(packed, unpacked, [&](std::string_view in, std::span<char> out) {
    UnpackProgress progress{in.size(), out.size()};
    progress.failed =
        LZ4F_isError(LZ4F_decompress(context, out.data(), &progress.written, in.data(), &progress.read, nullptr)) != 0;
    return progress;
  });
}

void unpack_zstd(std::string_view packed, const UnpackTarget& unpacked) {
  const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  unpack_in_steps(packed, unpacked, [&](std::string_view in, std::span<char> out) {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context.get(), &output, &input);
    return UnpackProgress{input.pos, output.pos, ZSTD_isError(status) != 0};
  });
}

void unpack_by_method(std::string_view method, std::string_view packed, const UnpackTarget& unpacked) {
  if (method == "bz2") return unpack_bz2(packed, unpacked);
  if (method == "lz4") return unpack_lz4(packed, unpacked);
  if (method == "zstd") return unpack_zstd(packed, unpacked);
  if (!method.empty() && method != "none") throw DamagedData(fmt::format("unknown compression '{:.20}'", method));
  unpacked.bytes = packed;
}

}  // namespace

Decompressor::Decompressor(const std::filesystem::path& file)
    : file_(file.string()), bytes_left_(kMaxBagRecordBytes + kMaxBagUnpackRatio * file_size(file)) {}

std::string_view Decompressor::unpack(std::string_view method, std::string_view packed) {
  // The last call's output is charged only now, so that it counts even if it then proved corrupt.
  bytes_left_ -= std::min<std::uint64_t>(unpacked_.size(), bytes_left_);
  unpacked_.clear();
  const std::uint64_t limit = std::min(kMaxBagRecordBytes, bytes_left_);
  unpack_by_method(method, packed, {unpacked_, limit});
  if (unpacked_.size() < limit) return unpacked_;
  throw InputError(
      fmt::format("{}: unpacks to {} MiB at once, or to over {} times its size; record it without its largest topics",
                  file_, kMaxBagRecordBytes / kMebibyte, kMaxBagUnpackRatio));
}

}  // namespace myotis
