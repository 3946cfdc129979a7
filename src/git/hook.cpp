#include "tk/git/hook.hpp"

#include "tk/config/location.hpp"
#include "tk/git/run.hpp"
#include "tk/git/setup.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {

CommitHook::CommitHook(const Checkout& checkout, const std::string& program)
    : path_(os::normal_path(os::join_path(
          checkout.top, answer(checkout, {"rev-parse", "--git-path", "hooks"}).value() + "/pre-commit"))) {
  const std::string directory =
      checkout.prefix.empty() ? "." : checkout.prefix.substr(0, checkout.prefix.size() - 1);
  // Git runs a hook at the top of the work tree, from where only the usual directory is found.
  const std::string folder = os::parent_path(directory);
  const std::string place = directory == config::default_directory ? ""
                            : os::base_name(directory) == config::default_directory
                                ? " -C " + ticket::shell_word(folder)
                                : " --ticket-dir " + ticket::shell_word(directory);
  lines_ = text_of(R"sh(if [ -n "$(git --literal-pathspecs ls-files -- {})" ]; then
  base=$(git rev-parse -q --verify HEAD) || base=
  {}{} check --staged ${{base:+--base HEAD}} || exit 1
fi
)sh",
                   ticket::shell_word(directory), shell_name_of(program), place);
}

CommitHook::State CommitHook::state() const {
  if (!os::status_of_path(path_, os::Links::refuse)) return State::absent;
  const bool is_file = os::status_of_path(path_).value_or(os::FileStatus{}).kind == os::FileKind::regular;
  return is_file && ticket::contains(os::read_file(path_), "check --staged") ? State::checks_tickets
                                                                             : State::foreign;
}

void CommitHook::install() const { os::create_program(path_, "#!/bin/sh\n" + lines_); }

}  // namespace tk::git
