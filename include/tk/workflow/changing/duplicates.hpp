#pragma once

#include <string_view>
#include <vector>

#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Two tickets for one piece of work.

/// The other unfinished tickets whose titles differ from this one's only in letter case, spaces and
/// punctuation.
std::vector<Row> twins_of(const Tickets& tickets, const Row& row);

/// Gives a ticket up, links the two, and has what waited for it wait for `other`. Returns its new status.
ticket::Status close_as_duplicate(Project& project, Transaction& transaction, const Id& id, const Id& other,
                                  Rules rules, std::string_view reason);

}  // namespace tk::workflow
