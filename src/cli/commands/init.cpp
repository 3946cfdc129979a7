#include "tk/cli/context.hpp"
#include "tk/git/driver.hpp"
#include "tk/git/repository.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"

namespace tk::cli {
namespace init {
namespace {

constexpr Option git{"--git", 0, "", "Also register the merge driver, in .gitattributes and git's config"};
constexpr std::array options{&git};

void run(Context& context) {
  const bool with_git = context.args().has(git);
  const store::Location location = context.locate();
  const auto work_tree = tk::git::work_tree();
  if (with_git && !work_tree)
    throw invalid("not in a git repository", "Run `git init` first, or leave out --git.");
  const std::string path =
      os::real_path(location.chosen ? location.directory
                                    : os::join_path(work_tree.value_or("."), store::default_directory));
  if (with_git) tk::git::register_driver(os::real_path(*work_tree), path, os::own_path(context.program()));
  const bool existed = os::Directory::open(path).has_value();
  os::Directory::make(path);
  context.out().line("Tickets {} in {}", existed ? "are already" : "will be kept", path);
  if (with_git)
    context.out().line(
        "Registered the merge driver. Commit .gitattributes, and run `tk init --git` in each clone.");
}

}  // namespace
}  // namespace init

constexpr Command init_command{
    .name = "init",
    .group = Group::upkeep,
    .options = {init::options},
    .summary = "Make .tickets at the top of the work tree",
    .details = "It is safe to repeat, and never touches hooks.",
    .example = "tk init --git",
    .doing = "setting up",
    .run = init::run,
};

}  // namespace tk::cli
