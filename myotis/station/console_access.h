#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "myotis/station/http_listener.h"

namespace myotis {

/// Where the console is served.
struct ConsoleAddress {
  /// Of "HOST:PORT". Throws InputError, whose message starts with `where`.
  static ConsoleAddress parse(std::string_view text, std::string_view where);

  SocketAddress socket = SocketAddress::loopback();
  /// HOST as it was written, without brackets.
  std::string host = "127.0.0.1";
};

std::string make_console_token();
/// The one in `file`, which is made if need be. Throws InputError.
std::string lasting_console_token(const std::filesystem::path& file);

/// Why a request may not be answered, if so: another site may be behind it, or it lacks a token that it needs.
std::optional<HttpResponse> refusal_of_access(const HttpRequest& request, const ConsoleAddress& address,
                                              const std::string& token);

/// A content security policy under which `page` runs its own inline scripts and no others, and talks only to its host.
std::string content_policy_for(std::string_view page);

}  // namespace myotis
