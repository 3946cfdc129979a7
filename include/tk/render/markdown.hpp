#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tk/render/styled.hpp"

namespace tk::render {

/// For a terminal of this width.
std::vector<Line> markdown_lines(std::string_view utf8, std::size_t width);

/// Given a link's relative address, where it should lead instead, if anywhere else.
using Redirect = std::function<std::optional<std::string>(std::string_view)>;

/// HTML that runs nothing and loads nothing. Raw HTML becomes text, an image becomes a link to it, and
/// a link that is not relative, http, https or mailto becomes text too.
std::string markdown_html(std::string_view utf8, const Redirect& redirect);

/// One line, escaped so that it stays text at the start of a list item on GitHub. What could not be markup is
/// left alone.
std::string as_markdown_text(std::string_view line);

}  // namespace tk::render
