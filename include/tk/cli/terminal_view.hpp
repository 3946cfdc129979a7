#pragma once

#include "tk/cli/context.hpp"
#include "tk/render/ticket_view.hpp"

namespace tk::cli {

/// A valid ticket as `show` gives it to a terminal.
render::TicketView terminal_view(Context& context, const store::TicketFile& file);

}  // namespace tk::cli
