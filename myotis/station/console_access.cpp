#include "myotis/station/console_access.h"

#include <fmt/format.h>
#include <sodium.h>
#include <unistd.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"
#include "myotis/links/radio/secrets.h"

namespace myotis {
namespace {

using Sha256 = std::array<std::uint8_t, crypto_hash_sha256_BYTES>;

Sha256 sha256_of(std::string_view text) {
  Sha256 hash{};
  crypto_hash_sha256(hash.data(), reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
  return hash;
}

/// Its time tells nothing of the secret, not even its length.
bool is_same_secret(std::string_view given, std::string_view secret) {
  return sodium_memcmp(sha256_of(given).data(), sha256_of(secret).data(), crypto_hash_sha256_BYTES) == 0;
}

/// Of "HOST", "HOST:PORT" or the same with brackets; empty if what follows the host is no port.
std::string host_part_of(std::string_view text) {
  const bool bracketed = text.starts_with('[');
  if (bracketed) text.remove_prefix(1);
  const std::string_view host = take_until(text, bracketed ? ']' : ':');
  if (bracketed && text.starts_with(':')) text.remove_prefix(1);
  return text.find_first_not_of("0123456789") == std::string_view::npos ? lower_case(host) : "";
}

/// A foreign site can point its own name at this machine, but cannot make a browser send one of these. The port is
/// left free for tunnels.
bool is_own_host(const HttpRequest& request, const ConsoleAddress& address) {
  const std::string host = host_part_of(request.host);
  std::vector<std::string> names{"localhost", "127.0.0.1", "::1", address.host};
  if (std::array<char, 256> name{}; !address.socket.is_loopback() && gethostname(name.data(), name.size() - 1) == 0) {
    names.push_back(lower_case(name.data()));
    names.push_back(names.back() + ".local");
  }
  return !host.empty() &&
         (std::ranges::count(names, host) > 0 || request.local_ip == host || request.local_ip == "::ffff:" + host);
}

}  // namespace

ConsoleAddress ConsoleAddress::parse(std::string_view text, std::string_view where) {
  return {SocketAddress::parse(text, where), host_part_of(text)};
}

std::string make_console_token() {
  std::array<std::uint8_t, 16> bytes{};
  fill_with_secret_bytes(bytes);
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string lasting_console_token(const std::filesystem::path& file) {
  if (!std::filesystem::exists(file)) write_secret_file(file, make_console_token() + "\n");
  std::string token = read_text_file(file);
  token.erase(token.find_last_not_of(" \n") + 1);
  const auto is_plain = [](unsigned char sign) { return std::isalnum(sign) != 0 || sign == '-' || sign == '_'; };
  if (token.size() < 16 || token.size() > 256 || !std::ranges::all_of(token, is_plain)) {
    throw InputError(file.string() + ":1: not a token; write 16 to 256 letters, digits, - or _, or delete the file");
  }
  return token;
}

std::optional<HttpResponse> refusal_of_access(const HttpRequest& request, const ConsoleAddress& address,
                                              const std::string& token) {
  if (!is_own_host(request, address)) {
    return HttpResponse::error(403, "the Host is foreign; use the address that the base printed");
  }
  if (request.origin && lower_case(*request.origin) != "http://" + lower_case(request.host)) {
    return HttpResponse::error(403, "the Origin is foreign; use the console that the base serves");
  }
  const bool is_open = request.method == "GET" && (address.socket.is_loopback() || !request.path.starts_with("/api/"));
  std::string_view credentials = request.authorization;
  const bool is_bearer = lower_case(take_until(credentials, ' ')) == "bearer";
  if (is_open || (is_bearer && is_same_secret(credentials, token))) return std::nullopt;
  HttpResponse refusal = HttpResponse::error(401, "the token is missing or wrong; use the one that the base printed");
  refusal.headers["WWW-Authenticate"] = "Bearer";
  return refusal;
}

std::string content_policy_for(std::string_view page) {
  constexpr int kVariant = sodium_base64_VARIANT_ORIGINAL;
  std::string scripts;
  for (std::size_t at = page.find("<script"); at != std::string_view::npos; at = page.find("<script", at)) {
    const std::size_t start = page.find('>', at) + 1;
    at = page.find("</script", start);
    const Sha256 hash = sha256_of(page.substr(start, at - start));
    std::array<char, sodium_base64_ENCODED_LEN(crypto_hash_sha256_BYTES, kVariant)> text{};
    scripts +=
        fmt::format(" 'sha256-{}'", sodium_bin2base64(text.data(), text.size(), hash.data(), hash.size(), kVariant));
  }
  return "default-src 'none'; script-src" + scripts +
         "; style-src 'unsafe-inline'; img-src 'self' blob: data:; font-src data:; connect-src 'self'; "
         "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
}

}  // namespace myotis
