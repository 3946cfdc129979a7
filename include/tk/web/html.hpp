#pragma once

#include <string>
#include <string_view>

#include "tk/web/page_data.hpp"

namespace tk::web {

/// The whole page around its data, which is a JSON object. Only a served one may make requests.
std::string page_around(std::string_view data, PageData::Use use);

/// One file that holds these rows. Nothing is printed before all has been read.
void print_html(render::Output& out, std::span<const RowsOf> projects);

}  // namespace tk::web
