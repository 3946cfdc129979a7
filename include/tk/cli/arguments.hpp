#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tk/cli/command.hpp"

namespace tk::cli {

using WordList = std::vector<std::string_view>;

/// A command line with the command's name taken out.
struct Invocation {
  /// Null if no built-in was named.
  const Command* command = nullptr;
  /// The name as typed, if there was one.
  std::optional<std::string_view> name;
  /// The words before the name, and those after it.
  WordList before;
  WordList after;
  /// `super` came first, so the name may not be a plugin's.
  bool built_in_only = false;
};

Invocation split_invocation(std::span<const std::string_view> words);

/// The global options and those of `command`, which may be null.
std::vector<const Option*> options_of(const Command* command);
/// The option that is spelt exactly as `word`, long or short.
const Option* find_option(Options options, std::string_view word);

/// The flags and operands of one run.
class Arguments {
 public:
  /// Parses with CLI11. Throws for an unknown flag, a missing
  /// value or too many operands.
  Arguments(const Command* command, const WordList& words);

  /// Null if there is none.
  [[nodiscard]] const Command* command() const { return command_; }
  [[nodiscard]] bool has(const Option& option) const;
  /// The last value given.
  [[nodiscard]] std::optional<std::string> value(const Option& option) const;
  /// The flags of which only the last value has been taken, though they were given others too.
  [[nodiscard]] const std::set<std::string_view>& overridden() const { return overridden_; }
  /// The last value, but an empty one is refused.
  [[nodiscard]] std::optional<std::string> filled(const Option& option) const;
  [[nodiscard]] std::vector<std::string> values(const Option& option) const;
  /// The same, but an empty one is refused.
  [[nodiscard]] std::vector<std::string> filled_values(const Option& option) const;
  /// For each value, how many operands stand before it.
  [[nodiscard]] std::vector<std::size_t> places(const Option& option) const;
  /// Every value, split at commas. An empty one is refused.
  [[nodiscard]] std::vector<std::string> items(const Option& option) const;
  /// Every value, split at its first `=`. One without that, or without a key, is refused.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> pairs(const Option& option) const;
  /// The place of the value among the option's choices. Any other value is refused.
  [[nodiscard]] std::optional<std::size_t> choice(const Option& option) const;
  /// The same as an enum that lists the choices in order. The first is the default.
  template <typename Enum>
  [[nodiscard]] Enum choice_as(const Option& option) const {
    return static_cast<Enum>(choice(option).value_or(0));
  }
  [[nodiscard]] std::optional<std::size_t> count(const Option& option) const;
  [[nodiscard]] bool has_empty(Options options) const;

  /// Forgets the empty values of these flags.
  void drop_empty(Options options);
  /// Throws if any text but a path is in an unknown code page, and so would be saved garbled.
  void check_encoding() const;
  /// Throws if more than one of these was given.
  void check_exclusive(std::initializer_list<const Option*> options) const;

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
  /// Throws `<what> is required` if it is not there.
  [[nodiscard]] const std::string& operand(std::size_t position, std::string_view what = "ticket ID") const;
  /// The same, only to check.
  void require(std::size_t position, std::string_view what = "ticket ID") const {
    static_cast<void>(operand(position, what));
  }

 private:
  const Command* command_;
  std::vector<std::pair<const Option*, std::string>> given_;
  std::vector<std::string> operands_;
  std::vector<std::pair<const Option*, std::size_t>> places_;
  mutable std::set<std::string_view> overridden_;
};

/// The place of `word` among `choices`, which stand between `|`. Throws `invalid <what>`.
std::size_t choose(std::string_view what, std::string_view word, std::string_view choices);

}  // namespace tk::cli
