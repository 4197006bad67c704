#pragma once

#include <optional>
#include <string>

#include "myotis/base/report_candidates.h"
#include "myotis/links/udp_socket.h"

namespace myotis {

/// A server that says whether a report scored.
struct ScoringEndpoint {
  /// Of "http://HOST:PORT/PATH". Throws InputError, whose message starts with `where`.
  static ScoringEndpoint parse(std::string_view url, std::string_view where);

  /// Takes up to some seconds. Nothing if no connection was made, which alone makes it safe to try again.
  std::optional<ReportResult> submit(std::size_t id, const PastReport& report) const;

  SocketAddress address;
  /// HOST:PORT as it was written.
  std::string authority;
  std::string path;
};

}  // namespace myotis
