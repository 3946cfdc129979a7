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

std::string user_name() { return ticket::one_line(answer({"config", "user.name"}).value_or("")); }

std::optional<std::string> work_tree(const std::string& directory) {
  auto result = run({"-C", directory, "rev-parse", "--show-toplevel"});
  if (result && result->exit_code == 0) return result->output.substr(0, result->output.rfind('\n'));
  if (!find_checkout(directory)) return std::nullopt;
  throw result ? failure_of(*result) : Error(Error::Kind::missing, "git is not on PATH");
}

std::vector<std::string> tracked(const Checkout& checkout, std::vector<std::string> names) {
  os::CommandLine arguments{"ls-files", "-z", "--"};
  for (const std::string& name : names) arguments.push_back(checkout.prefix + name);
  const std::string paths = answer(checkout, arguments).value_or("");
  std::erase_if(names, [&](const std::string& name) { return !ticket::contains(paths, name + '\0'); });
  return names;
}

}  // namespace tk::git
