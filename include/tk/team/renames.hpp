#pragma once

#include <map>
#include <string>
#include <vector>

#include "tk/team/diff.hpp"

namespace tk::team {

struct Rename {
  std::string old_id;
  /// Under the new ID.
  TicketChange change;
};

/// The tickets that got another ID in a commit, or in the files if that is empty. Git's own guess would not
/// do, since short tickets are all alike. One counts if another was deleted there that was created at the
/// same time, and has the same title or body.
std::vector<Rename> renames_in(GitProject& project, const std::string& commit);

/// By each old ID, the newest one that the files and the last few hundred commits have given its ticket.
std::map<std::string, std::string> recent_renames(GitProject& project);

}  // namespace tk::team
