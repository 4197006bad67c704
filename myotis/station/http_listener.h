#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "myotis/links/udp_socket.h"

namespace myotis {

struct HttpRequest {
  static constexpr std::size_t kMaxBodyBytes = 4096;

  /// HEAD arrives as GET.
  std::string method;
  /// Without the query.
  std::string path;
  /// A header that was given twice holds both values.
  std::string host;
  std::optional<std::string> origin;
  std::string authorization;
  std::string body;
  /// This machine's address, as the client reached it.
  std::string local_ip;
};

struct HttpResponse {
  int status = 200;
  std::string body;
  std::string content_type = "application/json";
  std::map<std::string, std::string> headers;

  static HttpResponse error(int status, std::string_view cause_and_cure);
};

/// Serves HTTP on threads of its own for as long as it exists. It bounds each request's size and time, and tells
/// browsers to cache, sniff, frame and share nothing.
class HttpListener {
 public:
  /// Called from several threads at once. An exception becomes status 500.
  using Handler = std::function<HttpResponse(const HttpRequest&)>;

  /// Throws InputError if it cannot listen there.
  HttpListener(const SocketAddress& address, Handler handler);
  ~HttpListener();

  /// Throws as the constructor would.
  static void try_address(const SocketAddress& address);

  /// With the port that it was given.
  SocketAddress address() const;

 private:
  class Server;
  std::unique_ptr<Server> server_;
};

}  // namespace myotis
