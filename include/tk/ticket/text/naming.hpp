#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace tk::ticket {

/// When free text names a ticket or a path.

/// In a commit's message an ID is often given in brackets, which in code would mean nothing.
enum class Passage : std::uint8_t { message, other };

/// The words of a text that would name a ticket which had that ID. An ordinary word or a number does so only
/// as
/// `#login`, `ticket login` or `login.md`, or in a message as `(login)` or `[login]`.
std::vector<std::string_view> naming_words_in(std::string_view text, Passage passage);

/// Whether `id` is one of those words. One that is not such a word is looked for as it is.
bool names_ticket(std::string_view text, std::string_view id, Passage passage);

/// Whether text has this path as a whole, perhaps after `./` or `../`, or one below it. A folder's bare name
/// is just a word.
bool names_path(std::string_view text, std::string_view path, bool is_folder);

/// In a branch's name more words may stand around the ID, as in `fix/gh-12-login`. An ordinary word must be
/// all of the last part, and a number must begin it.
bool branch_names_ticket(std::string_view branch, std::string_view id);

}  // namespace tk::ticket
