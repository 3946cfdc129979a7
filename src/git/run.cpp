#include "tk/git/run.hpp"

#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {

std::optional<os::ChildResult> run(os::CommandLine arguments) {
  arguments.insert(arguments.begin(), "git");
  try {
    return os::run_program(arguments, {.input = "", .capture_output = true, .capture_errors = true});
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::missing) throw;
    return std::nullopt;
  }
}

std::optional<std::string> answer(os::CommandLine arguments) {
  auto result = run(std::move(arguments));
  if (!result || result->exit_code != 0) return std::nullopt;
  if (result->output.ends_with('\n')) result->output.pop_back();
  return std::move(result->output);
}

os::CommandLine command_in(const Checkout& checkout, os::CommandLine arguments) {
  // Git gives hooks the first two, which may be relative to another directory.
  for (const char* name :
       {"GIT_DIR", "GIT_WORK_TREE", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"})
    os::remove_variable(name);
  arguments.insert(arguments.begin(), {"git", "-C", checkout.top, "--literal-pathspecs"});
  return arguments;
}

std::optional<std::string> answer(const Checkout& checkout, os::CommandLine arguments) {
  const os::CommandLine command = command_in(checkout, std::move(arguments));
  return answer({command.begin() + 1, command.end()});
}

Error failure_of(const os::ChildResult& result) {
  std::string_view said = ticket::trim(result.errors);
  if (said.empty()) return {Error::Kind::io, text_of("git failed with exit code {}", result.exit_code)};
  if (said.starts_with("fatal: ")) said.remove_prefix(said.find(' ') + 1);
  const std::string_view reason = said.substr(0, said.find('\n'));
  return {Error::Kind::io, text_of("git: {}", reason), std::string(ticket::trim(said.substr(reason.size())))};
}

void finish(os::Child& git) {
  if (const os::ChildResult result = git.finish(); result.exit_code != 0) throw failure_of(result);
}

}  // namespace tk::git
