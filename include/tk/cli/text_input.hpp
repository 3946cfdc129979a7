#pragma once

#include <optional>
#include <string>

#include "tk/cli/arguments.hpp"

/// Text that is to go into a ticket, from flags, files and standard input.
namespace tk::cli {

/// The text of a file, or of standard input for `-`, as UTF-8.
std::string read_text(const std::string& path);

/// Every value of a flag, as paragraphs. `-` stands for standard input. An empty one is refused.
std::optional<std::string> paragraphs_of(const Arguments& args, const Option& option);
struct TicketsAndReasons {
  std::vector<std::string> words;
  /// One for each. It may be empty.
  std::vector<std::string> reasons;
};
/// The operands of `close`, with the values of `flag`. After the first ID, text with a space is a reason,
/// unless it names a ticket. Reasons in one place are for all the tickets, and otherwise each is for those
/// beside it.
TicketsAndReasons tickets_and_reasons(Context& context, const Option& flag);

/// Throws if `-` was given to these flags more than once in all.
void check_one_reads_input(const Arguments& args, std::initializer_list<const Option*> options);

/// The date that was given to a flag, in the form to store. Empty if the value is.
std::optional<std::string> date_from(const Arguments& args, const Option& option);

}  // namespace tk::cli
