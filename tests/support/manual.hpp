#pragma once

#include "tk/os/file.hpp"

namespace tk::test {

inline std::string page_text(const std::string& page) { return os::read_file(TK_SOURCE_DIR "/" + page); }

/// The first block of code under a heading of a page.
inline std::string recipe(const std::string& page, const std::string& heading) {
  const std::string text = page_text(page);
  const std::size_t begin = text.find('\n', text.find("```", text.find("## " + heading))) + 1;
  return text.substr(begin, text.find("```", begin) - begin);
}

}  // namespace tk::test
