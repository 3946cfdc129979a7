#define FMT_HEADER_ONLY
#include "tk/os/format.hpp"

#include <fmt/format.h>

namespace tk {

std::string render_format(fmt::string_view pattern, fmt::format_args args) {
  return fmt::vformat(pattern, args);
}

}  // namespace tk
