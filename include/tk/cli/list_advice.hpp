#pragma once

#include <string>

#include "tk/workflow/reading/listing.hpp"

namespace tk::cli {

/// For a terminal: why a list is empty or lacks what one would look for, and what to do. Empty if there is
/// nothing to say.
std::string advice_on(workflow::Project& project, const workflow::ListRequest& request, bool is_empty);

}  // namespace tk::cli
