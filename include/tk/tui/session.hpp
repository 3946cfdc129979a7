#pragma once

#include <functional>

#include "tk/app/lists.hpp"

namespace tk::tui {

/// Opens the user's editor on a ticket.
using EditTicket = std::function<void(const app::Reference&)>;

/// Runs the board on the terminal until the user quits or a signal asks us to.
void run_session(app::Projects& projects, const app::Selection& selection, bool colour,
                 const EditTicket& edit);

}  // namespace tk::tui
