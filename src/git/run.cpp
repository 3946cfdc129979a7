#include "tk/git/run.hpp"

#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::git {
namespace {

os::CommandLine command_in(const Checkout& checkout, os::CommandLine arguments) {
  arguments.insert(arguments.begin(), {"git", "-C", checkout.top, "--literal-pathspecs"});
  return arguments;
}

// A hook is told of the index that is about to be committed, which is of no use to any other repository.
bool is_foreign_index(const Checkout& checkout, std::string_view index) {
  const std::string folder = os::parent_path(os::join_path(checkout.top, index));
  if (os::status_of_path(folder).value_or(os::FileStatus{}).kind != os::FileKind::directory) return true;
  return os::status_of_path(folder + "/HEAD") && os::real_path(folder) != os::real_path(checkout.own);
}

os::Environment environment_for(const Checkout& checkout, os::Environment environment) {
  // In a hook the first two may be relative to another directory.
  for (const char* name :
       {"GIT_DIR", "GIT_WORK_TREE", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"})
    environment.emplace_back(name, std::nullopt);
  if (checkout.is_named) environment.emplace_back("GIT_DIR", checkout.own);
  if (checkout.is_named && !checkout.is_bare) environment.emplace_back("GIT_WORK_TREE", checkout.top);
  if (const auto index = os::variable("GIT_INDEX_FILE"); index && is_foreign_index(checkout, *index))
    environment.emplace_back("GIT_INDEX_FILE", std::nullopt);
  return environment;
}

}  // namespace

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

Git::Git(const Checkout& checkout, os::CommandLine arguments, os::Environment environment) try : os
  ::Child(command_in(checkout, std::move(arguments)), {}, environment_for(checkout, std::move(environment))) {
  }
catch (const Error& error) {
  throw Error(Error::Kind::git, error.kind() == Error::Kind::missing ? "git is not on PATH" : error.what());
}

std::string Git::succeed() {
  os::ChildResult result = finish();
  if (result.exit_code != 0) throw failure_of(result);
  return std::move(result.output);
}

std::optional<std::string> answer(const Checkout& checkout, os::CommandLine arguments) {
  os::ChildResult result = Git(checkout, std::move(arguments)).finish();
  if (result.exit_code == 1 && result.output.empty()) return std::nullopt;
  if (result.exit_code != 0) throw failure_of(result);
  if (result.output.ends_with('\n')) result.output.pop_back();
  return std::move(result.output);
}

Error failure_of(const os::ChildResult& result) {
  std::string_view said = ticket::trim(result.errors);
  if (said.empty()) return {Error::Kind::git, text_of("git failed with exit code {}", result.exit_code)};
  if (said.starts_with("fatal: ")) said.remove_prefix(said.find(' ') + 1);
  const std::string_view reason = said.substr(0, said.find('\n'));
  return {Error::Kind::git, text_of("git: {}", reason),
          std::string(ticket::trim(said.substr(reason.size())))};
}

std::string user_name(std::string directory) {
  while (!os::status_of_path(directory)) directory = os::parent_path(directory);
  try {
    const auto checkout = find_checkout(directory);
    const auto name = checkout ? answer(*checkout, {"config", "user.name"})
                               : answer({"-C", directory, "config", "user.name"});
    return ticket::one_line(name.value_or(""));
  } catch (const Error&) {
    return {};  // A damaged repository must not keep a ticket from being written down.
  }
}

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
