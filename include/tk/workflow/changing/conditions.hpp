#pragma once

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// What it takes to finish a ticket: the config's `close_requires`.

/// Whether a finished status says that the work will not be done.
bool gives_up(std::string_view status_word);

/// Whether to go from one status to another is to finish a ticket. To call done what was given up is.
bool is_finishing(const ticket::Status& from, const ticket::Status& to);

/// In words, each condition that this ticket would not meet if it were finished with that status.
std::vector<std::string> unmet_conditions(const Project& project, const Tickets& tickets,
                                          const store::TicketFile& file, std::string_view status_word,
                                          bool has_reason);

/// How the note begins that `--force` leaves. `check` looks for it, so it can never change.
inline constexpr std::string_view forced_lead = "Finished with --force, in spite of: ";

}  // namespace tk::workflow
