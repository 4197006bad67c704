#include "myotis/pages/pages.h"

// C++20 has no #embed.
asm(".pushsection .rodata\n"
    "myotis_console_begin: .incbin \"" MYOTIS_PAGES_FOLDER
    "/live.html\"\n"
    "myotis_viewer_begin: .incbin \"" MYOTIS_PAGES_FOLDER
    "/report.html\"\n"
    "myotis_pages_end:\n"
    ".popsection");
extern "C" __attribute__((visibility("hidden"))) const char  // NOLINT
    myotis_console_begin[],
    myotis_viewer_begin[], myotis_pages_end[];

namespace myotis {

std::string_view console_page() { return {myotis_console_begin, myotis_viewer_begin}; }

std::string_view report_viewer_markup() { return {myotis_viewer_begin, myotis_pages_end}; }

}  // namespace myotis
