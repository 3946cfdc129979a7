#pragma once

#include "tk/cli/context.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::cli {

/// The one way a list is run: completes `request` from the flags, and prints the list. Its limit is the
/// default one.
void run_list(Context& context, const workflow::ListRequest& request);

}  // namespace tk::cli
