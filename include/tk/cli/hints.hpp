#pragma once

#include <string>
#include <string_view>

#include "tk/cli/command.hpp"

/// The mistakes that people make, mostly from the habits of other trackers.
namespace tk::cli {

/// Each gives the next step for someone who typed what is not there, or nothing if it knows none.
std::string hint_for_command(std::string_view name);
std::string hint_for_flag(const Command& command, std::string_view flag);
/// For an operand too many.
std::string hint_for_extra_word(const Command& command, std::string_view word);
/// For a word that names no ticket, after the ID `first`.
std::string hint_for_stray_word(const Command& command, std::string_view first, std::string_view word);

}  // namespace tk::cli
