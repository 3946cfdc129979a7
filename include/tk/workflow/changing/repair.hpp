#pragma once

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// What was mended in one ticket.
struct Repair {
  Id id;
  /// The items of lists that the shell `tk` had mangled, as they were.
  std::vector<std::string> restored{};
  /// The blockers that were dropped: they look like IDs, and no ticket has or has had them.
  std::vector<std::string> removed{};

  [[nodiscard]] bool is_empty() const { return restored.empty() && removed.empty(); }
};

enum class Run : std::uint8_t { real, rehearsed };

/// Repairs the ticket that `typed` means, or else each that needs it. A blocker whose ticket can be found
/// stays, with a word to the user.
std::vector<Repair> repair(Project& project, const std::optional<std::string>& typed, Run wanted);

}  // namespace tk::workflow
