#pragma once

#include <string>

#include "tk/workflow/notice.hpp"
#include "tk/workflow/reading/readiness.hpp"

/// The words for what the rules have found.
namespace tk::render {

/// A line for standard error or a status line, with no line feed at its end.
std::string in_words(const workflow::Notice& notice);

/// What holds a ticket up besides its own blockers, as `parent a1 is not started; deferred until 2031-01-01`.
std::string other_obstacles(const workflow::Waits& waits);
/// The same, after `waits for` and its blockers.
std::string in_words(const workflow::Waits& waits);
/// As `unmerged in night; conflict: priority`.
std::string in_words(const store::UnmergedWork& work);
/// Empty for no place.
std::string awaited_merges(const std::vector<std::string>& places);
/// `deferred until DAY`, or nothing for no date. A time is told as the reader's day.
std::string deferral_words(std::string_view date);

}  // namespace tk::render
