#include "myotis/report/report_html.h"

#include <fmt/format.h>

#include "myotis/pages/pages.h"
#include "myotis/report/markup.h"
#include "myotis/report/sections.h"
#include "myotis/report/style.h"

namespace myotis {

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(
      "<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
      "<meta name='viewport' content='width=device-width'>\n<title>Myotis: "
      "{}</title>\n<style>{}</style>\n{}{}</html>\n",
      html::escaped(title), html::kStyle, body, report_viewer_markup());
}

std::string report_html(const RunRecord& run) {
  std::string page = html::headline_section(run);
  page += html::viewer_section(run);
  page += html::map_section(run);
  page += html::score_section(run);
  for (std::size_t i = 0; i < run.flights.size(); ++i) page += html::flight_section(run, i);
  page += html::radio_section(run);
  return html_page(run.title, page);
}

}  // namespace myotis
