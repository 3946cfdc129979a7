#include "tk/cli/help.hpp"

#include "tk/cli/hints.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/cli/plugins.hpp"
#include "tk/os/environment.hpp"
#include "tk/render/display.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

std::size_t page_width(const Output& out) {
  return out.is_terminal() ? std::clamp<std::size_t>(os::terminal_width(), 50, 100) : 100;
}

void print_heading(Output& out, std::string_view heading) {
  out.put('\n');
  out.text(text_of("{}:", heading), Style::bold);
  out.put('\n');
}

void print_term(Output& out, std::string_view term, std::string_view meaning, std::size_t column) {
  out.put("  ");
  out.text(term, Style::cyan);
  std::size_t used = 2 + render::display_width(term);
  for (const std::string_view line : render::wrapped(meaning, page_width(out) - column)) {
    out.put_spaces(used + 2 > column ? 2 : column - used);
    out.line("{}", line);
    used = 0;
  }
  if (used > 0) out.put('\n');
}

void print_options(Output& out, std::string_view heading, Options options) {
  if (options.empty()) return;
  print_heading(out, heading);
  for (const Option* option : options)
    print_term(out, (option->letter == 0 ? "    " : "") + spelling_of(*option), option->help, 28);
}

void print_in_short(Output& out, std::string_view heading, Options options) {
  if (options.empty()) return;
  print_heading(out, heading);
  std::string names;
  for (const Option* option : options) names.append(names.empty() ? "" : " ").append(option->name);
  for (const std::string_view line : render::wrapped(names, page_width(out) - 2)) {
    out.put("  ");
    out.text(line, Style::cyan);
    out.put('\n');
  }
}

}  // namespace

Options filters_of(const Command& command) {
  const auto* found = std::find_if(command.options.begin(), command.options.end(),
                                   [](Options some) { return some.data() == filter::options.data(); });
  return found != command.options.end() ? *found : Options();
}

std::vector<const Option*> other_options_of(const Command& command) {
  std::vector<const Option*> options = command.own_options();
  std::erase_if(options, [&](const Option* option) { return ticket::includes(filters_of(command), option); });
  return options;
}

std::string_view program_version() { return TK_VERSION; }

std::string spelling_of(const Option& option) {
  std::string spelling = option.letter != 0 ? text_of("-{}, ", option.letter) : "";
  spelling += option.name;
  if (!option.alias.empty()) spelling.append(", ").append(option.alias);
  return option.value.empty() ? spelling : text_of("{} {}", spelling, option.value);
}

std::string usage_of(const Command& command) {
  return text_of("tk {}{}{}{}", command.name, command.operands.usage.empty() ? "" : " ",
                 command.operands.usage, command.own_options().empty() ? "" : " [flags]");
}

void print_overview(Output& out) {
  constexpr std::size_t column = 17;
  out.line("{}\n\nUsage: tk [global flags] <command> [args]", tagline);
  print_heading(out, "Every day");
  for (const auto& [usage, meaning] : {std::pair{"tk setup", "Once, in a project or a new clone"},
                                       {"tk create TITLE", "Write a ticket down"},
                                       {"tk ready", "See what can be worked on"},
                                       {"tk show ID", "Read one"},
                                       {"tk start ID", "Begin it"},
                                       {"tk close ID", "Finish it"}})
    print_term(out, usage, meaning, column + 2);
  for (std::size_t group = 0; group < group_names.size(); ++group) {
    print_heading(out, group_names.at(group));
    for (const Command* command : commands()) {
      if (command->group != static_cast<Group>(group)) continue;
      print_term(out, text_of("{}{}{}", command->name, command->alias.empty() ? "" : ", ", command->alias),
                 command->summary, column);
    }
  }
  const auto plugins = list_plugins();
  if (!plugins.empty()) print_heading(out, "Plugins");
  for (const auto& [name, description] : plugins) print_term(out, name, description, column);
  print_options(out, "Global flags", global::options);
  out.put(
      "\nAny unique part of an ID will do.\n`tk help COMMAND` gives a command's flags and an example, and "
      "`tk help filters` the filters.\n");
}

void print_help(Output& out, const Command& command) {
  out.line("Usage: {}\n\n{}.", usage_of(command), command.summary);
  if (!command.details.empty()) out.put('\n');
  for (const std::string_view line : render::wrapped(command.details, page_width(out))) out.line("{}", line);
  print_options(out, "Flags", other_options_of(command));
  print_in_short(out, "Filters, which `tk help filters` explains", filters_of(command));
  print_heading(out, "Example");
  out.line("  {}", command.example);
}

void print_filters(Output& out) {
  for (const std::string_view line : render::wrapped(about_filters, page_width(out))) out.line("{}", line);
  print_options(out, "Filters", filter::options);
  print_heading(out, "Example");
  out.line("  tk ls --unfinished --type bug --priority 0,1 --updated-before 30d");
}

Error unknown_command(std::string_view name) {
  if (const std::string hint = hint_for_command(name); !hint.empty())
    return invalid(text_of("unknown command: {}", name), hint);
  std::vector<std::string> names;
  for (const Command* command : commands()) {
    if (command->group != Group::hidden) names.emplace_back(command->name);
    if (!command->alias.empty()) names.emplace_back(command->alias);
  }
  for (const auto& [plugin, description] : list_plugins()) {
    if (plugin != name) names.push_back(plugin);
  }
  const std::string nearest = ticket::did_you_mean(name, names);
  return invalid(text_of("unknown command: {}", name), nearest.empty() ? "See `tk help`." : nearest);
}

}  // namespace tk::cli
