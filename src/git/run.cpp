#include "tk/git/run.hpp"

#include "tk/os/error.hpp"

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

}  // namespace tk::git
