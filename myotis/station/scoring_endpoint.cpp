#include "myotis/station/scoring_endpoint.h"

#include <fmt/format.h>
#include <httplib.h>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"
#include "myotis/station/api_json.h"

namespace myotis {

ScoringEndpoint ScoringEndpoint::parse(std::string_view url, std::string_view where) {
  constexpr std::string_view kScheme = "http://";
  if (!url.starts_with(kScheme)) {
    throw InputError(fmt::format("{}: '{}' is not a plain HTTP URL; write http://HOST:PORT/PATH", where, url));
  }
  url.remove_prefix(kScheme.size());
  const std::string authority(take_until(url, '/'));
  const bool has_port = authority.find(':') != std::string::npos && !authority.ends_with(']');
  return {SocketAddress::parse(has_port ? authority : authority + ":80", where), authority, "/" + std::string(url)};
}

std::optional<ReportResult> ScoringEndpoint::submit(std::size_t id, const PastReport& report) const {
  constexpr std::size_t kMaxAnswerBytes = 65536;
  constexpr std::chrono::seconds kPatience(5);
  httplib::Client client(address.host(), address.port());
  client.set_connection_timeout(std::chrono::seconds(2));
  client.set_read_timeout(kPatience);
  client.set_write_timeout(kPatience);

  httplib::Request request;
  request.method = "POST";
  request.path = path;
  request.headers = {{"Host", authority}, {"Content-Type", "application/json"}};
  request.body = scoring_request_json(id, report);
  std::string answer;
  request.content_receiver = [&](const char* bytes, std::size_t size, std::uint64_t, std::uint64_t) {
    return answer.append(bytes, size).size() <= kMaxAnswerBytes;
  };
  const httplib::Result result = client.send(request);
  if (result.error() == httplib::Error::Connection || result.error() == httplib::Error::ConnectionTimeout) {
    return std::nullopt;
  }
  return result && result->status == 200 ? result_in_scoring_answer(answer) : ReportResult::kUnknown;
}

}  // namespace myotis
