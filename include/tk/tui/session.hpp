#pragma once

#include <functional>

#include "tk/team/git_project.hpp"
#include "tk/tui/cards.hpp"
#include "tk/tui/status_line.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::tui {

/// Opens the user's editor on a ticket.
using EditTicket = std::function<void(team::GitProject&, const ticket::Id&)>;

/// Runs the board on the terminal until the user quits or a signal asks us to. `status` is the project's
/// observer.
void run_session(const std::vector<ShownProject>& shown, StatusLine& status, bool colour,
                 const EditTicket& edit);

}  // namespace tk::tui
