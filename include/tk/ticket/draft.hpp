#pragma once

#include <string>

#include "tk/ticket/id.hpp"
#include "tk/ticket/model.hpp"

namespace tk::ticket {

/// A ticket that has no file yet. Empty parts are left out.
struct Draft {
  Summary summary;
  std::string description;
  std::string design;
  std::string acceptance;
  /// What stands under `## Notes` without a time, and then the notes that have one.
  std::string notes;
  std::vector<std::pair<Time, std::string>> timed_notes;
};

/// The new file, in the summary's dialect. Throws if a one-line field holds a line break.
std::string render(const Id& id, const Draft& draft);

}  // namespace tk::ticket
