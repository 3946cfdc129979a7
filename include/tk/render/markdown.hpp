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

}  // namespace tk::render
