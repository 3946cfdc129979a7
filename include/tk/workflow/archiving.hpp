#pragma once

#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Throws unless the ticket is finished and outside the archive.
void check_archivable(const Row& row);

/// The tickets outside the archive that were finished before `time`.
std::vector<std::string> closed_before(Project& project, ticket::Time time);

}  // namespace tk::workflow
