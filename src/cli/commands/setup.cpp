#include "tk/git/setup.hpp"

#include "tk/cli/agents_block.hpp"
#include "tk/cli/commands.hpp"
#include "tk/cli/first_steps.hpp"
#include "tk/config/writing.hpp"
#include "tk/git/hook.hpp"
#include "tk/git/remote.hpp"
#include "tk/git/run.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"
#include "tk/os/temp_file.hpp"

namespace tk::cli {
namespace setup {
namespace {

constexpr Option prefix{"--prefix", 0, "WORD", "Start new IDs with WORD, as in WORD-4k2x"};
constexpr Option hook{"--hook", 0, "", "Have git check the tickets before each commit"};
constexpr Option agents{"--agents", 0, "", "Tell coding agents of tk, in a marked block of AGENTS.md"};
constexpr Option here{"--here", 0, "", "Give this folder tickets of its own, as for a part of a monorepo"};
constexpr std::array options{&here, &prefix, &hook, &agents};

// A key that a flag asks for, and what the project has now.
struct Setting {
  std::string_view key;
  std::string wanted;
  std::string present;
};

// Everything that could be refused is looked at before anything is written.
std::vector<Setting> settings_to_add(const Arguments& args, const config::Location& own,
                                     const std::optional<git::Checkout>& checkout) {
  config::Config present;
  if (!own.project_config.empty())
    config::read_config(os::read_file(own.project_config), ".", config::Origin::project, present);
  std::vector<Setting> settings;
  if (const auto word = args.filled(prefix)) {
    config::check_id_prefix(*word);
    settings.push_back({"id_prefix", *word, present.id_prefix});
  }
  if (const std::string name = args.value(global::remote).value_or(""); !name.empty()) {
    if (!checkout) throw invalid("not in a git repository", "Run `git init` first, or leave out --remote.");
    settings.push_back(
        {"remote", git::Remote(*checkout, name, present.remote_timeout).name(), present.remote});
  }
  // Another remote than the project's is this clone's own affair.
  std::erase_if(settings, [](const Setting& one) {
    return one.present == one.wanted || (one.key == "remote" && !one.present.empty());
  });
  for (const Setting& one : settings) {
    if (!one.present.empty())
      throw refused(text_of("{} has {} already: {}", own.project_config, one.key, one.present),
                    "Edit that file to change it.");
  }
  return settings;
}

bool has_tickets(Context& context, const std::string& directory) {
  config::Location location = context.locate();
  location.directory = directory;
  return context.open_project(location, store::CacheUse::bypass)
      .store()
      .query(store::Need::names, [](const Snapshot& snapshot) {
        return snapshot.census().total() > 0 || !snapshot.problems().empty();
      });
}

void write_config(Context& context, const std::string& path, std::vector<Setting> settings, bool is_new) {
  std::string bytes = os::status_of_path(path) ? os::read_file(path) : "";
  if (is_new) {
    const std::string folder = ticket::lowered(ticket::prefix_for(os::base_name(os::parent_path(path))));
    const std::string word = context.args().value(prefix).value_or(folder);
    std::erase_if(settings, [](const Setting& one) { return one.key == "id_prefix"; });
    bytes = config::starter_config(word);
    context.out().line("Wrote {}. IDs will look like {}-4k2x.", path, word);
  }
  for (const Setting& one : settings) {
    bytes = config::with_key(bytes, one.key, one.wanted);
    context.out().line("Set {} to {} in {}", one.key, one.wanted, path);
  }
  if (is_new || !settings.empty()) os::replace_file(path, bytes);
}

void choose_remote(Context& context, const git::Checkout& checkout) {
  config::Overrides untyped = context.overrides();
  const std::string wanted = std::exchange(untyped.remote, std::nullopt).value_or("");
  const std::string in_use = context.open_project(config::locate(untyped)).remote_name();
  if (!wanted.empty() && wanted != in_use) {
    git::Git(checkout, {"config", "--local", "--replace-all", "tk.remote", wanted}).succeed();
    context.out().line("Set tk.remote to {} in this clone's git config", wanted);
  }
  if (!wanted.empty()) return;

  const auto has = [&](const std::string& name) {
    return git::answer(checkout, {"config", "remote." + name + ".url"}).has_value();
  };
  if (in_use.empty() && has("origin"))
    context.out().line("For one queue of claims across clones, run `tk setup --remote origin`.");
  if (in_use != "upstream" && has("upstream"))
    context.console().remark(
        "note: claims on a fork keep nobody else from a ticket. To share those of upstream, run `tk setup "
        "--remote upstream`.");
}

// A sandbox may be in a clone that was set up outside it.
void register_driver(Context& context, const git::Checkout& checkout, const std::string& directory) {
  if (os::may_write(checkout.common))
    return git::register_driver(work_tree_for(directory), directory, os::own_path(context.program()));
  if (git::registration_of(checkout) != git::Registration::current)
    throw refused("git's directory is read-only here: " + checkout.common,
                  "Run `tk setup` once where it is not, as outside a sandbox. Tickets can be made and "
                  "changed without it.");
}

void install_hook(Context& context, const git::Checkout& checkout) {
  using State = git::CommitHook::State;
  const config::Location location = context.locate();
  const bool is_configured = !location.config.ticket_dir.empty() &&
                             location.directory == location.config.ticket_dir &&
                             !location.project_config.empty();
  const git::CommitHook check(checkout, os::own_path(context.program()),
                              is_configured ? os::real_path(location.project_config) : "");
  const State state = check.state();
  if (state == State::foreign)
    return context.console().report(
        {{refused("there is a hook already: " + check.path(), check.advice()), true}});
  if (state != State::checks_tickets) check.install();
  context.out().line("{} {}checks tickets before each commit.", check.path(),
                     state == State::checks_tickets ? "already " : "now ");
}

void tell_agents(Context& context, const std::string& folder) {
  const std::string path = os::join_path(folder, "AGENTS.md");
  // It is often a link to another file of the project, but a clone could aim it anywhere.
  if (!os::path_below(folder, os::real_path(path)))
    throw refused(path + " is a link that leads out of the project");
  team::GitProject& project = context.open_project(context.locate());
  const std::string before = os::status_of_path(path) ? os::read_file(path) : "";
  const std::string after =
      with_agents_block(before, {project.policy().enforces_rules, !project.remote_name().empty()});
  if (after != before) os::replace_file(path, after);
  context.out().line("{} {} sends agents to `tk prime`.", path, after == before ? "already" : "now");
}

void run(Context& context) {
  const Arguments& args = context.args();
  Output& out = context.out();
  args.check_exclusive({&here, &global::ticket_dir});
  if (args.has(here) && os::variable("TICKETS_DIR"))
    throw invalid("--here cannot be used while TICKETS_DIR is set");
  // From then on the search ends here.
  const bool is_made = args.has(here) && !os::status_of_path(std::string(config::default_directory)) &&
                       !os::status_of_path(".tk.json");
  if (is_made) make_directory(out, os::real_path(std::string(config::default_directory)));
  config::Location location = context.locate();
  const std::string directory = directory_for(location);
  const auto checkout = git::find_checkout(directory);
  // A config above this work tree belongs to the tickets that are there.
  if (directory != os::real_path(location.directory) && !location.project_config.empty() &&
      !context.overrides().config_file &&
      !os::path_below(os::parent_path(directory), os::real_path(location.project_config)))
    location.project_config.clear();
  const std::string folder = location.chosen ? os::current_directory() : os::parent_path(directory);
  const std::string config_path = os::real_path(
      location.project_config.empty() ? os::join_path(folder, ".tk.json") : location.project_config);
  const std::vector<Setting> settings = settings_to_add(args, location, checkout);
  if (args.has(hook) && !checkout)
    throw invalid("not in a git repository", "Run `git init` first, or leave out --hook.");
  context.open_project(context.locate()).remark_if_sparse();
  const bool is_in_use =
      has_tickets(context, directory) || (checkout && git::sparse_directory(*checkout, false));

  const bool is_clone = checkout && git::registration_of(*checkout) != git::Registration::not_wanted;
  if (checkout) register_driver(context, *checkout, directory);
  if (!is_made) make_directory(out, directory);
  write_config(context, config_path, settings, !is_in_use && location.project_config.empty());
  if (checkout)
    out.line("Git will merge tickets by field.{}",
             is_clone ? "" : " Commit the new files, and run `tk setup` in each clone.");
  if (checkout) choose_remote(context, *checkout);
  if (args.has(hook)) install_hook(context, *checkout);
  if (args.has(agents)) tell_agents(context, folder);
  if (checkout && !is_in_use && folder != os::current_directory() && out.is_terminal())
    context.console().remark(
        "note: that is above this folder. `tk setup --here` gives it tickets of its own.");
  out.line("\nNext: {}", is_in_use ? "tk ready" : R"(tk create "Your first ticket")");
}

}  // namespace
}  // namespace setup

constexpr Command setup_command{
    .name = "setup",
    .group = Group::upkeep,
    .options = {setup::options},
    .summary = "Set a project or a new clone up",
    .details =
        "It makes .tickets, and registers the merge driver. A project with no tickets also gets a .tk.json. "
        "With --remote NAME, that file names the remote for claims, or git config tk.remote does if the file "
        "names another. It asks nothing, and is safe to repeat.",
    .example = "tk setup --prefix web --hook --agents",
    .doing = "setting up",
    .run = setup::run,
    .yields_to_plugin = true,
    .needs_files = true,
};

}  // namespace tk::cli
