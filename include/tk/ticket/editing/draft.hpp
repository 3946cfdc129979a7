#pragma once

#include <string>

#include "tk/ticket/id.hpp"
#include "tk/ticket/model.hpp"
#include "tk/ticket/value.hpp"

namespace tk::ticket {

/// A ticket that has no file yet. Empty parts are left out.
struct Draft {
  Summary summary;
  /// Lines of frontmatter with the user's own keys.
  std::string own_lines{};
  std::string description;
  std::string design;
  std::string acceptance;
  /// What stands under `## Notes` without a time, and then the notes that have one.
  std::string notes;
  std::vector<std::pair<Time, std::string>> timed_notes;
};

/// The new file, in the summary's dialect. Throws if a one-line field holds a line break.
std::string render(const Id& id, const Draft& draft);

/// Whether a draft's `own_lines` can have a key of this name.
bool can_be_own_key(std::string_view name);

/// One of those lines, for text or a list.
std::string own_line(std::string_view name, const Value& value);

}  // namespace tk::ticket
