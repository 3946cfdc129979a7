#include "tk/cli/context.hpp"
#include "tk/cli/first_steps.hpp"
#include "tk/git/checkout.hpp"
#include "tk/git/setup.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace init {
namespace {

constexpr Option with_git{"--git", 0, "",
                          "Also register the merge driver, in .gitattributes and git's config"};
constexpr Option dialect{"--dialect",
                         0,
                         "NAME",
                         "Write a .tk.json for native files with workflow rules, or classic ones without",
                         Completes::choices,
                         "native|classic"};
constexpr std::array options{&with_git, &dialect};

// An existing config file is the user's to edit.
void write_choice(const config::Location& location, const std::string& folder, ticket::Dialect chosen) {
  const std::string path = os::join_path(folder, ".tk.json");
  const bool rules = workflow::policy_of(chosen).enforces_rules;
  if (!os::status_of_path(path) && location.project_config.empty())
    return os::replace_file(
        path, text_of("{{\n  \"dialect\": \"{}\",\n  \"rules\": {}\n}}\n", name_of(chosen), rules));
  if (location.config.dialect == chosen) return;
  throw refused(
      "there is a config file already: " + (location.project_config.empty() ? path : location.project_config),
      text_of(R"(Put "dialect": "{}" in it.)", name_of(chosen)));
}

void run(Context& context) {
  const bool registers = context.args().has(with_git);
  const auto choice = context.args().choice(dialect);
  const config::Location location = context.locate();
  const std::string path = directory_for(location);
  if (registers) git::register_driver(work_tree_for(path), path, os::own_path(context.program()));
  if (choice)
    write_choice(location, location.chosen ? "." : os::parent_path(path),
                 static_cast<ticket::Dialect>(*choice));
  make_directory(context.out(), path);
  if (registers)
    context.out().line(
        "Registered the merge driver. Commit .gitattributes, and run `tk init --git` in each clone.");
}

}  // namespace
}  // namespace init

constexpr Command init_command{
    .name = "init",
    .group = Group::plumbing,
    .options = {init::options},
    .summary = "Make .tickets at the top of the work tree",
    .details = "It is safe to repeat, and never touches hooks.",
    .example = "tk init --git",
    .doing = "setting up",
    .run = init::run,
    .needs_files = true,
};

}  // namespace tk::cli
