#include "tk/git/hook.hpp"

#include "tk/config/location.hpp"
#include "tk/git/run.hpp"
#include "tk/git/setup.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {

CommitHook::CommitHook(const Checkout& checkout, const std::string& program, const std::string& config_file)
    : path_(os::normal_path(os::join_path(
          checkout.top, answer(checkout, {"rev-parse", "--git-path", "hooks"}).value() + "/pre-commit"))) {
  const std::string directory =
      checkout.prefix.empty() ? "." : checkout.prefix.substr(0, checkout.prefix.size() - 1);
  // Git runs a hook at the top of the work tree.
  const auto with_config =
      config_file.empty() ? std::nullopt : os::path_below(checkout.top, os::parent_path(config_file));
  const std::string start = with_config.value_or(os::parent_path(directory));
  std::string place = start.empty() || start == "." ? "" : " -C " + ticket::shell_word(start);
  if (!with_config && os::base_name(directory) != config::default_directory)
    place = " --ticket-dir " + ticket::shell_word(directory);
  command_ = text_of("{}{} check --staged", shell_name_of(program), place);
  lines_ = text_of(R"sh(if [ -n "$(git --literal-pathspecs ls-files -- {})" ]; then
  base=$(git rev-parse -q --verify HEAD) || base=
  {} ${{base:+--base HEAD}} || exit 1
fi
)sh",
                   ticket::shell_word(directory), command_);
}

CommitHook::State CommitHook::state() const {
  if (!os::status_of_path(path_, os::Links::refuse)) return State::absent;
  if (!os::is_program(path_)) return State::foreign;
  for (const std::string& line : ticket::split(os::read_file(path_), '\n')) {
    if (!line.starts_with('#') && ticket::contains(line, command_)) return State::checks_tickets;
  }
  return State::foreign;
}

void CommitHook::install() const { os::create_program(path_, "#!/bin/sh\n" + lines_); }

}  // namespace tk::git
