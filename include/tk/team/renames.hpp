#pragma once

#include <optional>
#include <string>

#include "tk/team/diff.hpp"

namespace tk::team {

struct Renaming {
  std::string old_id;
  /// Where the old ID's history ends.
  std::string last_commit;
  TicketChange change;
};

/// Whether a ticket that is new in a commit, or in the files if that is empty, is one that had another ID
/// before. It is, if one was deleted there that was created at the same time, and has the same title or body.
std::optional<Renaming> renaming_in(GitProject& project, const std::string& commit, const std::string& id);

}  // namespace tk::team
