#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tk/ticket/time.hpp"

/// The little that we read of a ticket's Markdown.
namespace tk::ticket {

/// What follows the first `# ` outside a code fence, without final spaces, as a view into `body`.
std::optional<std::string_view> find_title(std::string_view body);

inline constexpr std::string_view notes_heading = "## Notes";

/// Where the line after `## Notes` starts.
std::optional<std::size_t> find_notes(std::string_view body);

/// The time of a line that heads a note, as `**2026-01-04T19:24:00Z**` does.
std::optional<Time> note_time(std::string_view line);

}  // namespace tk::ticket
