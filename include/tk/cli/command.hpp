#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace tk::cli {

class Context;

/// What the shell should offer for a value.
enum class Completes : std::uint8_t {
  nothing,
  choices,
  ticket,
  open_ticket,
  started_ticket,
  unfinished_ticket,
  finished_ticket,
  closed_ticket,  ///< Finished, and not yet archived.
  own_blocker,    ///< Of the ticket that was named first.
  own_link,
  tag,
  assignee,
  status,
  type,
  command,
  file,
  directory
};

/// A flag. Each is one constant, known by its address.
struct Option {
  std::string_view name;
  /// Its short form, or 0.
  char letter;
  /// What help calls its value. Empty if it takes none.
  std::string_view value;
  std::string_view help;
  Completes completes = Completes::nothing;
  /// With `Completes::choices`, the words, between `|`.
  std::string_view choices{};
  /// A second spelling, long or short.
  std::string_view alias{};
};

using Options = std::span<const Option* const>;

inline constexpr std::size_t any_number = SIZE_MAX;

struct Operands {
  /// As help shows them.
  std::string_view usage{};
  std::size_t most = 0;
  /// For the first operand, and for the rest.
  Completes first = Completes::nothing;
  Completes rest = Completes::nothing;
  std::string_view choices{};
  /// Those after the first are prose, even if they start with `-`.
  bool end_in_text = false;
};

/// The headings of the help.
enum class Group : std::uint8_t { lists, changes, relations, views, upkeep, plumbing, hidden };
inline constexpr std::array<std::string_view, 6> group_names{
    "Find tickets",  "Change tickets",      "Relate tickets",
    "See the whole", "Set up and maintain", "Older names, and plumbing"};

/// When a command's tickets are those of `--everywhere`.
enum class ShowsUnmerged : std::uint8_t {
  if_asked,
  on_terminal,
  always,
  in_its_own_way,  ///< It gets the files, and looks at the flag itself.
};

/// One row of the table that parsing, help, completion and the man page all come from.
/// Rows are constants, so the commands that are not run cost nothing.
struct Command {
  /// One word, or two for `dep tree`.
  std::string_view name;
  std::string_view alias{};
  Group group;
  Operands operands{};
  std::array<Options, 3> options{};
  std::string_view summary;
  std::string_view details{};
  std::string_view example;
  /// The context of errors that have none of their own.
  std::string_view doing;
  void (*run)(Context&);
  /// Added after 1.0, when a plugin could have this name, and so a plugin of this name is run instead.
  bool yields_to_plugin = false;
  /// It writes or follows the files, though its group is not one of those that change tickets.
  bool needs_files = false;

  /// It takes `-R` though it names no ticket.
  bool takes_several = false;
  ShowsUnmerged shows_unmerged = ShowsUnmerged::if_asked;

  [[nodiscard]] bool only_reads() const {
    return !needs_files && group != Group::changes && group != Group::relations;
  }
  [[nodiscard]] std::vector<const Option*> own_options() const;
};

/// In the order that help lists them.
std::span<const Command* const> commands();
const Command* find_command(std::string_view name);

inline constexpr Option json_array{"--json", 0, "", "Print a JSON array"};
inline constexpr Option json_object{"--json", 0, "", "Print a JSON object"};
inline constexpr std::array array_options{&json_array};
inline constexpr std::array object_options{&json_object};

/// For the commands that change tickets.
namespace changes {
inline constexpr Option json{"--json", 0, "", "Print each changed ticket as a line of JSON"};
inline constexpr std::array options{&json};
}  // namespace changes

namespace global {
inline constexpr Option cwd{"--cwd", 'C', "DIR", "Run as if started in DIR", Completes::directory};
inline constexpr Option recursive{"--recursive", 'R', "",
                                  "Take every project at or below this folder as one"};
inline constexpr Option config{"--config", 'c', "FILE", "Read FILE in place of the project's .tk.json",
                               Completes::file};
inline constexpr Option ticket_dir{"--ticket-dir", 0, "DIR", "Use the tickets in DIR", Completes::directory};
inline constexpr Option at{"--at", 0, "REV", "Read the tickets of a commit, in place of the files"};
inline constexpr Option staged{"--staged", 0, "", "Read the tickets that git would commit now"};
inline constexpr Option everywhere{"--everywhere", 0, "", "Add the work of other worktrees and branches"};
inline constexpr Option remote{"--remote", 0, "NAME", "Share claims through this git remote; empty for none"};
inline constexpr Option verify{"--verify", 0, "", "Also notice files that were edited in place"};
inline constexpr Option no_cache{"--no-cache", 0, "", "Neither read nor write the cache"};
inline constexpr Option color{
    "--color", 0, "WHEN", "Use colour: auto, always or never", Completes::choices, "auto|always|never"};
inline constexpr Option help{"--help", 'h', "", "Show help"};
inline constexpr Option version{"--version", 0, "", "Show the version"};
inline constexpr std::array options{&cwd,    &recursive, &config,   &ticket_dir, &at,   &staged, &everywhere,
                                    &remote, &verify,    &no_cache, &color,      &help, &version};
/// A command that writes does not know these, so that they stay text in a note or a title.
inline constexpr std::array revision_options{&at, &staged, &everywhere};
}  // namespace global

}  // namespace tk::cli
