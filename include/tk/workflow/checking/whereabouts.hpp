#pragma once

#include "tk/workflow/checking/finding.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Where the ticket of a reference that leads nowhere can be found after all. No such reference is to be
/// dropped.
struct Whereabouts {
  /// A sentence.
  std::string words;
  /// Nothing if each ticket that has the reference must be edited.
  std::optional<Fix> fix;

  /// Both, as a hint.
  [[nodiscard]] std::string text() const {
    return fix ? words + " To mend that: `" + fix->command() + '`' : words;
  }
};

/// For those of these references whose tickets are in a subfolder, have a longer ID, or were renamed in the
/// last `most_commits`.
std::map<std::string, Whereabouts, std::less<>> whereabouts_of(Project& project,
                                                               std::set<std::string, std::less<>> references,
                                                               std::size_t most_commits);

/// Moves a ticket from a subfolder to where lists look.
Fix fix_for_misplaced(const std::string& directory, const std::string& path);

}  // namespace tk::workflow
