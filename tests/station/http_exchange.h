#pragma once

#include <fmt/format.h>
#include <netinet/in.h>
#include <unistd.h>

#include <array>
#include <nlohmann/json.hpp>
#include <string>

namespace myotis {

struct HttpAnswer {
  /// 0 if none came.
  int status = 0;
  std::string head;
  std::string body;

  nlohmann::json json() const { return nlohmann::json::parse(body); }
};

/// Sends the bytes as they are to a port on loopback.
inline HttpAnswer http_exchange(std::uint16_t port, const std::string& request) {
  const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  std::string text;
  if (connect(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof(address)) == 0) {
    send(descriptor, request.data(), request.size(), MSG_NOSIGNAL);
    shutdown(descriptor, SHUT_WR);
    std::array<char, 65536> buffer{};
    for (ssize_t count = 0; (count = recv(descriptor, buffer.data(), buffer.size(), 0)) > 0;) {
      text.append(buffer.data(), count);
    }
  }
  close(descriptor);
  const std::size_t gap = text.find("\r\n\r\n");
  if (gap == std::string::npos) return {};
  return {std::stoi(text.substr(9, 3)), text.substr(0, gap), text.substr(gap + 4)};
}

/// Talks to a console's server. Each of `headers` ends with "\r\n".
struct ConsoleClient {
  std::uint16_t port = 0;
  std::string token;
  std::string host = "127.0.0.1";

  HttpAnswer request(const std::string& line, const std::string& headers, const std::string& body) const {
    const std::string authorization = token.empty() ? "" : "Authorization: Bearer " + token + "\r\n";
    return http_exchange(port, fmt::format("{} HTTP/1.1\r\nHost: {}:{}\r\n{}{}Content-Length: {}\r\n\r\n{}", line, host,
                                           port, authorization, headers, body.size(), body));
  }
  HttpAnswer get(const std::string& path, const std::string& headers = "") const {
    return request("GET " + path, headers, "");
  }
  HttpAnswer command(const std::string& body, const std::string& headers = "") const {
    return request("POST /api/command", headers, body);
  }
  nlohmann::json state() const { return get("/api/state").json(); }
};

}  // namespace myotis
