#pragma once

#include <string_view>

// What runs in a browser, built from console/. Neither part loads anything from elsewhere.
namespace myotis {

/// The operator's console: a whole HTML page, with inline scripts and styles and a font in a data URL.
std::string_view console_page();

/// Markup for the end of a report. It turns the element `#viewer` into a 3D view of the scene in `#viewer-scene`.
std::string_view report_viewer_markup();

}  // namespace myotis
