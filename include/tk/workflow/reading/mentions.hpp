#pragma once

#include <string>
#include <vector>

#include "tk/store/names.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// A ticket whose body names another, and the first line that does.
struct ProseMention {
  Row row;
  std::string line;
};

/// Of the ticket that has these names, in the order of a scan. It reads every file.
std::vector<ProseMention> mentions_in_prose(const Tickets& tickets, const Row& row, const store::Names& names,
                                            Scope scope);

/// Keeps the tickets that name one of these absolute paths, that are named in it, or that a commit which
/// changed it names.
void keep_touching(Project& project, const Tickets& tickets, const std::vector<std::string>& paths,
                   std::vector<Row>& rows);

/// For a view, which goes on without them if git cannot tell, and says so.
NamingCommits commits_to_show(Project& project, const store::Names& names);

}  // namespace tk::workflow
