#include "tk/cli/hints.hpp"

#include "tk/cli/arguments.hpp"
#include "tk/cli/commands.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/ticket/model.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

// Lists here are words between spaces.
bool is_among(std::string_view word, std::string_view list) {
  return ticket::includes(ticket::split(list, ' '), word);
}

constexpr std::array<std::pair<std::string_view, std::string_view>, 24> other_commands{{
    {"new add", "create TITLE"},
    {"done finish complete fix", "close ID"},
    {"cancel wontfix drop abandon", "status ID wontfix"},
    {"stop pause unstart unclaim", "release ID` or `tk status ID open"},
    {"begin take work", "start ID"},
    {"open", "reopen ID`, `tk show ID` or `tk ls --status open"},
    {"note comment", "add-note ID TEXT"},
    {"rm remove del", "delete ID"},
    {"view cat get info", "show ID"},
    {"find grep", "search TEXT"},
    {"todo", "ready"},
    {"next", "ready --limit 1` or `tk claim"},
    {"mine", "ls --mine"},
    {"tag label", "update ID --add-tag TAG"},
    {"untag", "update ID --remove-tag TAG"},
    {"assign unassign", "update ID --assignee NAME"},
    {"set modify priority", "update ID"},
    {"tick untick", "update ID --tick N"},
    {"defer snooze", "update ID --defer WHEN"},
    {"mv move", "rename OLD NEW` or `tk status ID WORD"},
    {"deps blockers", "dep tree ID"},
    {"history", "log ID"},
    {"config", "print-config"},
    {"unarchive restore", "reopen ID"},
}};

struct FlagHint {
  /// Empty for all that take filters.
  std::string_view commands;
  std::string_view flags;
  std::string_view hint;
};

constexpr std::array<FlagHint, 22> flag_hints{{
    {"update edit", "--status -s --state",
     "Use `tk status ID WORD`, or `tk start`, `tk close` or `tk reopen`."},
    {"update", "--tags --tag -T --label --labels", "Use --add-tag LIST or --remove-tag LIST."},
    {"update", "--blocked-by --blocker --blocks --deps --dep --depends-on",
     "Use `tk block ID BLOCKER` or `tk unblock ID BLOCKER`."},
    {"update", "--link --links", "Use `tk link ID ID`."},
    {"update", "--id", "Use `tk rename OLD NEW`."},
    {"update", "--note --notes --comment -m", "Use `tk add-note ID TEXT`."},
    {"update", "--check --uncheck --done",
     "Use --tick LIST or --untick LIST for boxes, and `tk close ID` for the ticket."},
    {"update create", "--body --message -m -b", "Use --description TEXT."},
    {"create", "--title", R"(The title needs no flag: `tk create "Fix the footer"`.)"},
    {"create", "--status -s", "A new ticket is open. Follow with `tk start ID` or `tk status ID WORD`."},
    {"create", "--tag -T --label --labels --add-tag", "Use --tags LIST."},
    {"create", "--deps --dep --depends-on --after", "Use --blocked-by ID."},
    {"create", "--blocks", "Follow with `tk block OTHER ID`."},
    {"create", "--epic", "Use --type epic, or --parent ID for a part of one."},
    {"edit", "--title --priority -p --type -t --assignee -a --description -d",
     "Use `tk update ID` with that flag."},
    {"close", "--message --comment --note", "Use --reason TEXT."},
    {"start claim", "--assignee -a", "Use `tk claim ID --as NAME`."},
    {"block dep", "--by --on --blocked-by", "It needs no flag: `tk block ID BLOCKER`."},
    {"", "--open --closed --state --done", "Use --status LIST, as in --status open, or --unfinished."},
    {"", "--label --labels", "Use --tag LIST."},
    {"", "--me", "Use --mine."},
    {"", "--blocked-by --blocks", "`tk show ID` gives what a ticket waits for and what waits for it."},
}};

bool takes(const Command& command, const Option& option) {
  return ticket::includes(command.own_options(), &option);
}

}  // namespace

std::string hint_for_command(std::string_view name) {
  for (const auto& [theirs, ours] : other_commands) {
    if (is_among(name, theirs)) return text_of("Did you mean `tk {}`?", ours);
  }
  return is_among(name, "sync push pull") ? "Tickets are files: commit, push and pull them with git." : "";
}

std::string hint_for_flag(const Command& command, std::string_view flag) {
  for (const FlagHint& known : flag_hints) {
    const bool applies =
        known.commands.empty() ? takes(command, filter::status) : is_among(command.name, known.commands);
    if (applies && is_among(flag, known.flags)) return std::string(known.hint);
  }
  return {};
}

std::string hint_for_extra_word(const Command& command, std::string_view word) {
  const std::string quoted = ticket::shell_word(word);
  if (&command == &status_command)
    return "It takes one ID and one word, and a reason after -r. `tk close ID...` takes more IDs.";
  if (&command == &block_command || &command == &dep_command)
    return "It takes just two IDs: `tk block ID BLOCKER`, or `tk unblock ID BLOCKER`.";
  if (&command == &delete_command) return "It deletes one ticket at a time.";
  if (!takes(command, filter::status) || command.operands.most > 0) return {};
  if (is_among(word, "ready blocked")) return text_of("Did you mean `tk {}`?", word);
  if (ticket::Vocabulary().find(word))
    return text_of("Did you mean `tk {} --status {}`?", command.name, quoted);
  const std::string_view singular = word.substr(0, word.size() - (word.ends_with('s') ? 1 : 0));
  if (ticket::type_of(singular) != ticket::Type::other)
    return text_of("Did you mean `tk {} --type {}`?", command.name, singular);
  return text_of("`tk search {0}` finds a word, and `tk show {0}` prints a ticket.", quoted);
}

std::string hint_for_stray_word(const Command& command, std::string_view first, std::string_view word) {
  const std::string id = ticket::shell_word(first);
  const std::string text = ticket::shell_word(word);
  if (&command == &close_command)
    return text_of("A reason of one word needs --reason. To keep this one: `tk add-note {} {}`.", id, text);
  return &command == &start_command ? text_of("To assign the ticket: `tk update {} --assignee {}`.", id, text)
                                    : "";
}

}  // namespace tk::cli
