#include "tk/git/repository.hpp"

#include "tk/git/run.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {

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
