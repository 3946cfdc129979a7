#pragma once

#include <string>

#include "tk/cli/context.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::cli {

/// The one way a list is run: completes `defaults` from the flags, and prints the list. Its limit is the
/// default one.
void run_list(Context& context, const workflow::ListRequest& defaults);

/// For a terminal: why a list is empty or lacks what one would look for, and what to do. Empty if there is
/// nothing to say.
std::string advice_on(workflow::Project& project, const workflow::ListRequest& request, bool is_empty);

}  // namespace tk::cli
