#include "myotis/station/http_listener.h"

#include <fmt/format.h>
#include <httplib.h>
#include <poll.h>

#include <cstring>
#include <thread>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"
#include "myotis/station/api_json.h"

namespace myotis {
namespace {

/// A connection with limits on what it may send in all, and for how long. The library has neither.
class BoundedConnection final : public httplib::Stream {
 public:
  BoundedConnection(int descriptor, std::function<bool()> is_wanted)
      : descriptor_(descriptor), is_wanted_(std::move(is_wanted)) {}

  /// Closing with bytes unread would reset the connection, and could take a refusal with it.
  ~BoundedConnection() override {
    shutdown(descriptor_, SHUT_WR);
    const Clock::time_point deadline = Clock::now() + std::chrono::seconds(1);
    while (wait_for(POLLIN, deadline) && recv(descriptor_, buffer_.data(), buffer_.size(), MSG_DONTWAIT) > 0) {
    }
    close(descriptor_);
  }

  bool is_readable() const override { return taken_ < filled_ || wait_for(POLLIN, opened_ + kReadingTime); }
  bool is_writable() const override { return wait_for(POLLOUT, opened_ + kWholeTime); }

  ssize_t read(char* bytes, std::size_t size) override {
    if (taken_ == filled_) {
      if (filled_ == buffer_.size() || !is_readable()) return -1;
      const ssize_t count = recv(descriptor_, &buffer_[filled_], buffer_.size() - filled_, MSG_DONTWAIT);
      if (count <= 0) return count;
      filled_ += count;
    }
    size = std::min(size, filled_ - taken_);
    std::memcpy(bytes, &buffer_[taken_], size);
    taken_ += size;
    return static_cast<ssize_t>(size);
  }

  ssize_t write(const char* bytes, std::size_t size) override {
    for (std::size_t sent = 0; sent < size;) {
      if (!is_writable()) return -1;
      const ssize_t count = send(descriptor_, bytes + sent, size - sent, MSG_DONTWAIT | MSG_NOSIGNAL);
      if (count < 0 && errno != EAGAIN) return -1;
      sent += std::max<ssize_t>(count, 0);
    }
    return static_cast<ssize_t>(size);
  }

  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& ip, int& port) const override {
    const SocketAddress local = SocketAddress::of_socket(descriptor_);
    ip = local.host();
    port = local.port();
  }
  socket_t socket() const override { return descriptor_; }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr Duration kReadingTime = std::chrono::seconds(10);
  static constexpr Duration kWholeTime = std::chrono::seconds(60);
  static constexpr std::size_t kMaxRequestBytes = 32768;

  bool wait_for(short events, Clock::time_point deadline) const {
    constexpr int kLookUpMs = 100;
    for (pollfd wanted{descriptor_, events}; Clock::now() < deadline;) {
      if (poll(&wanted, 1, kLookUpMs) > 0) return true;
      if (!is_wanted_()) break;
    }
    return false;
  }

  int descriptor_;
  std::function<bool()> is_wanted_;
  Clock::time_point opened_ = Clock::now();
  std::array<char, kMaxRequestBytes> buffer_{};
  std::size_t filled_ = 0;
  std::size_t taken_ = 0;
};

std::optional<std::string> joined_header(const httplib::Request& request, const std::string& name) {
  std::optional<std::string> all;
  for (auto [at, end] = request.headers.equal_range(name); at != end; ++at) {
    all = all ? *all + ", " + at->second : at->second;
  }
  return all;
}

/// Nothing if a body may be read, or there is none.
std::optional<HttpResponse> refusal_of_body(const httplib::Request& request) {
  const std::optional<double> length = parse_number(joined_header(request, "Content-Length").value_or("0"));
  if (!length || !(*length >= 0) || request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding")) {
    return HttpResponse::error(400, "the body is encoded or of no clear length; send it plain, with a Content-Length");
  }
  if (*length <= HttpRequest::kMaxBodyBytes) return std::nullopt;
  return HttpResponse::error(413,
                             fmt::format("the body is too long; send at most {} bytes", HttpRequest::kMaxBodyBytes));
}

void fill_response(HttpResponse from, httplib::Response& to) {
  to.status = from.status;
  to.body = std::move(from.body);
  from.headers["Content-Type"] = from.content_type;
  for (const auto& [name, value] : from.headers) {
    to.headers.erase(name);
    to.set_header(name, value);
  }
}

}  // namespace

HttpResponse HttpResponse::error(int status, std::string_view cause_and_cure) {
  return {status, error_json(cause_and_cure)};
}

class HttpListener::Server final : public httplib::Server {
 public:
  Server(const SocketAddress& wanted, HttpListener::Handler handler) : handler_(std::move(handler)) {
    configure();
    errno = 0;
    if (!bind_to_port(wanted.host(), wanted.port())) {
      throw InputError(fmt::format("{}: cannot serve there ({}); give another address, or port 0 for a free port",
                                   wanted.text(), std::strerror(errno)));
    }
    // A browser opens more connections at once than the library lets wait.
    ::listen(svr_sock_, SOMAXCONN);
    address = SocketAddress::of_socket(svr_sock_);
    thread_ = std::thread([this] {
      listen_after_bind();
      ended_ = true;
    });
    // Until then, stop() would do nothing.
    while (!is_running() && !ended_) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  ~Server() override {
    stop();
    thread_.join();
  }

  SocketAddress address;

 private:
  void configure() {
    constexpr std::size_t kThreads = 16;
    constexpr std::size_t kMaxPathBytes = 200;
    new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    set_tcp_nodelay(true);
    set_payload_max_length(HttpRequest::kMaxBodyBytes);
    // The library's own choice, SO_REUSEPORT, would let two servers share a port without a word.
    set_socket_options([](socket_t descriptor) {
      const int on = 1;
      setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
    });
    set_default_headers({{"Cache-Control", "no-store"},
                         {"Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"},
                         {"Cross-Origin-Opener-Policy", "same-origin"},
                         {"Cross-Origin-Resource-Policy", "same-origin"},
                         {"Referrer-Policy", "same-origin"},
                         {"X-Content-Type-Options", "nosniff"},
                         {"X-Frame-Options", "DENY"}});
    set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
      const std::optional<HttpResponse> refusal = refusal_of_body(request);
      // The library matches paths with std::regex, whose stack grows with their length.
      const bool has_body = request.method == "POST" && request.has_header("Content-Length");
      if (!refusal && has_body && request.path.size() <= kMaxPathBytes) return HandlerResponse::Unhandled;
      fill_response(refusal ? *refusal : answer(request), response);
      return HandlerResponse::Handled;
    });
    Post(".*", [this](const httplib::Request& request, httplib::Response& response) {
      fill_response(answer(request), response);
    });
    set_error_handler([](const httplib::Request&, httplib::Response& response) {
      if (!response.body.empty()) return;
      fill_response(HttpResponse::error(response.status, "the request is malformed or too long; mend it"), response);
    });
  }

  HttpResponse answer(const httplib::Request& request) const try {
    return handler_({.method = request.method == "HEAD" ? "GET" : request.method,
                     .path = request.path,
                     .host = joined_header(request, "Host").value_or(""),
                     .origin = joined_header(request, "Origin"),
                     .authorization = joined_header(request, "Authorization").value_or(""),
                     .body = request.body,
                     .local_ip = request.local_addr});
  } catch (const std::exception& error) {
    return HttpResponse::error(500, error.what());
  }

  /// One request a connection, so that idle browsers hold no threads.
  bool process_and_close_socket(socket_t descriptor) override {
    BoundedConnection connection(descriptor, [this] { return svr_sock_ != INVALID_SOCKET; });
    bool closed = false;
    return process_request(connection, true, closed, [](httplib::Request& request) {
      // The library would compress at great cost, parse forms and cut ranges; none of it is wanted.
      request.headers.erase("Accept-Encoding");
      request.headers.erase("Content-Type");
      request.ranges.clear();
    });
  }

  HttpListener::Handler handler_;
  std::atomic<bool> ended_ = false;
  std::thread thread_;
};

HttpListener::HttpListener(const SocketAddress& address, Handler handler)
    : server_(std::make_unique<Server>(address, std::move(handler))) {}

HttpListener::~HttpListener() = default;

void HttpListener::try_address(const SocketAddress& address) {
  const HttpListener trial(address, [](const HttpRequest&) { return HttpResponse::error(503, "starting; try again"); });
}

SocketAddress HttpListener::address() const { return server_->address; }

}  // namespace myotis
