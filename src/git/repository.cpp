#include "tk/git/repository.hpp"

#include "tk/git/run.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {

std::string user_name() { return ticket::one_line(answer({"config", "user.name"}).value_or("")); }

std::optional<std::string> work_tree() { return answer({"rev-parse", "--show-toplevel"}); }

std::vector<std::string> tracked(const std::vector<std::string>& paths) {
  os::CommandLine arguments{"--literal-pathspecs", "ls-files", "-z", "--"};
  arguments.insert(arguments.end(), paths.begin(), paths.end());
  return ticket::split(answer(arguments).value_or(""), '\0');
}

}  // namespace tk::git
