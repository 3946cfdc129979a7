#pragma once

#include "tk/ticket/reading/markers.hpp"

/// Telling what someone has typed into a file that has conflict markers. The sides cannot be read back from
/// the markers alone: lines that merged cleanly, and lines that the two sides happen to share, stand outside
/// them.
namespace tk::team {

/// Nothing if the file has no markers. `sides` are the true versions, or empty if those are not known.
std::optional<ticket::Unmarked> unmark_file(std::string_view file,
                                            const ticket::Versions<std::string>& sides);

/// The true sides, with the edits that turned `as_written` into the file.
ticket::Versions<std::string> with_typed_edits(ticket::Versions<std::string> sides,
                                               std::string_view as_written, const ticket::Unmarked& file,
                                               const ticket::TextMerge& merge_text);

/// The sides as the markers have them, for want of better.
ticket::Versions<std::string> sides_by_markers(ticket::Unmarked file);

}  // namespace tk::team
