#pragma once

#include "myotis/station/console_access.h"
#include "myotis/station/simulation_control.h"
#include "myotis/station/station.h"
#include "myotis/station/wall_view.h"

namespace myotis {

/// Serves the console's page and the API of docs/base.md for as long as it exists.
class ConsoleServer {
 public:
  /// `simulation` is null on a real base; it and `station` must outlive the server. Throws InputError.
  ConsoleServer(SharedStation& station, SimulationControl* simulation, ConsoleAddress address, std::string token);

  std::uint16_t port() const { return listener_.address().port(); }
  /// The lines that give the operator its URL and token.
  std::string invitation() const;

 private:
  HttpResponse answer(const HttpRequest& request) const;
  std::optional<HttpResponse> answer_get(std::string_view path) const;

  /// These work on a copy of what the base knows, so as not to hold it up.
  HttpResponse walls_since(std::uint64_t revision) const;
  HttpResponse briefing() const;

  SharedStation& station_;
  SimulationControl* simulation_;
  ConsoleAddress address_;
  std::string token_;
  std::string page_policy_;
  mutable WallView walls_;
  // Last, as its threads use the rest.
  HttpListener listener_;
};

}  // namespace myotis
