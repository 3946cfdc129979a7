#include "tk/cli/programs.hpp"

#include <array>

#include "tk/cli/text_input.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

// What runs one of the user's own settings, as git runs `$EDITOR`: by the shell, with any words added
// to the result as its arguments. Empty if the setting is empty, or plainly names no program.
os::CommandLine command_for(std::string_view setting) {
  const std::string whole(ticket::trim(setting));
  if (ticket::contains(whole, "/") && os::is_program(whole)) return {whole};
  if (whole.find_first_of("|&;<>()$`*?[#~=\n") != std::string::npos || whole == ":")
    return {"sh", "-c", whole + " \"$@\"", whole};
  os::CommandLine words = split_command(whole);
  const bool exists =
      !words.empty() &&
      (ticket::contains(words[0], "/") ? os::is_program(words[0]) : os::find_program(words[0]).has_value());
  return exists ? words : os::CommandLine();
}

os::CommandLine find_editor(const config::Config& config) {
  const std::array<std::string_view, 5> settings{config.trusted_editor, os::variable("VISUAL").value_or(""),
                                                 os::variable("EDITOR").value_or(""), "vi", "nano"};
  for (const std::string_view setting : settings) {
    if (os::CommandLine command = command_for(setting); !command.empty()) return command;
  }
  throw invalid("no editor found", "Set EDITOR, or `editor` in your own config file.");
}

}  // namespace

os::CommandLine split_command(std::string_view setting) {
  os::CommandLine words;
  bool in_word = false;
  char quote = '\0';
  for (std::size_t at = 0; at < setting.size(); ++at) {
    const char c = setting[at];
    if (quote == '\0' && ticket::is_space(c)) {
      in_word = false;
      continue;
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    const char next = at + 1 < setting.size() ? setting[at + 1] : '\0';
    if (c == '\\' && next != '\0' &&
        (quote == '\0' || (quote == '"' && (next == '"' || next == '\\' || next == '$')))) {
      words.back() += setting[++at];
    } else if (quote == '\0' ? c == '"' || c == '\'' : c == quote) {
      quote = quote == '\0' ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  return words;
}

std::string path_to_edit(const store::TicketFile& file) {
  return os::join_path(os::real_path(os::parent_path(file.path)), os::base_name(file.path));
}

void open_editor(workflow::Project& project, const store::TicketFile& file) {
  os::CommandLine command = find_editor(project.location().config);
  command.push_back(path_to_edit(file));
  project.store().close();
  const int exit_code = os::run_program(command).exit_code;
  const store::TicketFile reading = project.store().read(file.row.id);
  if (reading.fault)
    throw reading.fault->with_hint("The file was saved as it is. Edit it again to correct it.");
  const auto missing = project.store().query(store::Need::names, [&](const store::Snapshot& snapshot) {
    std::vector<std::string> names;
    for (const store::Relation relation : cache::all_relations) {
      for (const std::string_view name :
           reading.parsed ? reading.row.references(relation) : std::vector<std::string_view>()) {
        if (!snapshot.find(name) && !(file.parsed && file.row.refers_to(relation, name)))
          names.emplace_back(name);
      }
    }
    return names;
  });
  if (!missing.empty())
    project.notify(
        {workflow::Notice::Kind::names_missing, std::string(file.row.id), {ticket::join(missing, ", ")}});
  if (exit_code != 0)
    throw Error(Error::Kind::io, text_of("editor failed: it exited with code {}", exit_code));
}

std::string text_from_editor(workflow::Project& project) {
  const os::ScratchFile file("");
  os::CommandLine command = find_editor(project.location().config);
  command.push_back(file.path());
  project.store().close();
  if (const int exit_code = os::run_program(command).exit_code; exit_code != 0)
    throw Error(Error::Kind::io, text_of("editor failed: it exited with code {}", exit_code),
                read_text(file.path()));
  return read_text(file.path());
}

void print_paged(Output& out, const std::function<void()>& print) {
  const auto setting = os::variable("TICKET_PAGER") ? os::variable("TICKET_PAGER") : os::variable("PAGER");
  if (ticket::trim(setting.value_or("")).empty()) return print();
  const std::string text = out.capture(print);
  // As git does: a ticket that fits the screen needs no key press.
  if (!os::variable("LESS")) os::export_variable("LESS", "FRX");
  constexpr int not_found = 127;
  const os::CommandLine pager = command_for(*setting);
  if (!pager.empty() && os::run_program(pager, {.input = text}).exit_code != not_found) return;
  out.put(text);
  throw Error(Error::Kind::missing, text_of("the pager was not found: {}", *setting));
}

}  // namespace tk::cli
