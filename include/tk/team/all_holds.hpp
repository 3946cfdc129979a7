#pragma once

#include "tk/team/git_project.hpp"

namespace tk::team {

struct HeldTicket {
  std::string id;
  /// Empty if only another branch has the ticket.
  std::string title;
  Hold hold;
};

/// Every hold on a ticket that is unfinished here, by ID, with the work that is under way here among them.
std::vector<HeldTicket> all_holds(GitProject& project);

}  // namespace tk::team
