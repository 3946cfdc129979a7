#pragma once

#include <string>
#include <vector>

#include "tk/workflow/checking/finding.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

struct CheckReport {
  std::size_t tickets = 0;
  /// By file and line.
  std::vector<Finding> findings;
};

/// Reads every file and looks for what is wrong with it, alone or among the others. `known` findings join
/// those.
CheckReport check(Project& project, const std::vector<Finding>& known);

}  // namespace tk::workflow
