#include "tk/cli/help.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

struct Term {
  std::string_view name;
  std::string_view meaning;
};

constexpr std::array environment_terms{
    Term{"TICKETS_DIR", "The ticket directory, unless --ticket-dir is given."},
    Term{"TK_CONFIG", "The config file, unless --config is given."},
    Term{"TK_DIALECT", "native or classic, in place of the directory's own dialect."},
    Term{"TK_TRACE", "If 1, print on stderr how the cache was used."},
    Term{"TICKET_PAGER, PAGER", "The pager for show, on a terminal."},
    Term{"VISUAL, EDITOR", "The editor for edit, unless your own config names one."},
    Term{"COLUMNS", "The width of the output, where the terminal does not say."},
    Term{"NO_COLOR", "If set, no colour, unless --color always is given."},
};

constexpr std::array file_terms{
    Term{".tickets/ID.md", "A ticket: YAML frontmatter, then Markdown whose first heading is the title."},
    Term{".tickets/.cache*", "The cache, its lock and temporary files. The cache can always be deleted."},
    Term{"~/.config/tk/config.json, .tk.json",
         "Your config, and the project's, which overrides it. JSON with comments; the keys are ticket_dir, "
         "editor, dialect, rules, id_prefix, verify_after, statuses, types, queue_order, inherit_blockers, "
         "close_requires, remote and remote_timeout."},
};

std::string roff(std::string_view text) {
  std::string escaped = ticket::replace_all(ticket::replace_all(text, "\\", "\\e"), "-", "\\-");
  escaped = ticket::replace_all(ticket::replace_all(escaped, "'", "\\(aq"), "`", "\\(ga");
  return escaped.starts_with('.') ? "\\&" + escaped : escaped;
}

// A long list such as `number,title,body` may be broken after any comma.
std::string breakable(std::string_view text) {
  return ticket::replace_all(ticket::replace_all(text, ",", ",\\:"), ",\\: ", ", ");
}

void put_term(Output& out, std::string_view name, std::string_view meaning) {
  out.line(".TP\n\\fB{}\\fR\n{}", roff(name), roff(meaning));
}

void put_options(Output& out, Options options) {
  for (const Option* option : options) put_term(out, spelling_of(*option), option->help);
}

void put_command(Output& out, const Command& command) {
  out.line(".SS \"{}\"\n{}.", roff(usage_of(command)), roff(command.summary));
  if (!command.alias.empty()) out.line("Also called \\fB{}\\fR.", roff(command.alias));
  if (!command.details.empty()) out.line("{}", breakable(roff(command.details)));
  if (!filters_of(command).empty()) out.line("It takes the FILTERS below.");
  put_options(out, other_options_of(command));
  out.line(".PP\nExample: \\fB{}\\fR", roff(command.example));
}

}  // namespace

void print_man_page(Output& out) {
  out.line(".TH TK 1 {} \"tk {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n{}", TK_DATE, program_version(),
           roff(tagline));
  out.put(
      ".SH SYNOPSIS\n\\fBtk\\fR [\\fIglobal flags\\fR] \\fIcommand\\fR [\\fIargs\\fR]\n.SH DESCRIPTION\n"
      "tk tracks tickets as Markdown files in the nearest .tickets directory.\n"
      "Any unique part of an ID will do.\n"
      "A command that is not built in runs tk\\-NAME or ticket\\-NAME from PATH.\n.SH GLOBAL FLAGS\n");
  put_options(out, global::options);
  out.put(".SH COMMANDS\n");
  for (const Command* command : commands()) {
    if (command->group != Group::hidden) put_command(out, *command);
  }
  out.line(".SH FILTERS\n{}", roff(about_filters));
  put_options(out, filter::options);
  out.put(".SH ENVIRONMENT\n");
  for (const Term& term : environment_terms) put_term(out, term.name, term.meaning);
  out.put(".SH FILES\n");
  for (const Term& term : file_terms) put_term(out, term.name, term.meaning);
  out.put(
      ".SH EXIT STATUS\n0 on success, 1 on any failure, and 3 when \\fB\\-\\-fail\\-if\\-any\\fR finds a "
      "ticket.\n");
}

}  // namespace tk::cli
