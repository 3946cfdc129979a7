#pragma once

#include <fmt/core.h>

#include <string>

namespace tk {

std::string render_format(fmt::string_view pattern, fmt::format_args args);

/// fmt::format. Debian ships no static fmt, so its implementation is compiled once, behind this
/// function, instead of in every file that formats.
template <typename... Args>
std::string text_of(fmt::format_string<Args...> pattern, Args&&... args) {
#if FMT_VERSION >= 100000
  return render_format(pattern.get(), fmt::make_format_args(args...));
#else
  return render_format(pattern, fmt::make_format_args(args...));
#endif
}

}  // namespace tk
