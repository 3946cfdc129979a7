#pragma once

#include <string>
#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// A warning does not make the check fail.
enum class Severity : std::uint8_t { error, warning };

struct Finding {
  std::string file;
  int line = 1;
  /// A fixed word for scripts, such as `dangling-reference`.
  std::string_view kind;
  std::string message;
  /// A shell command, and nothing else.
  std::string fix;
  Severity severity = Severity::error;
};

struct CheckReport {
  std::size_t tickets = 0;
  /// By file and line.
  std::vector<Finding> findings;
};

/// Reads every file and looks for what is wrong with it, alone or among the others. `known` findings join
/// those.
CheckReport check(Project& project, const std::vector<Finding>& known);

}  // namespace tk::workflow
