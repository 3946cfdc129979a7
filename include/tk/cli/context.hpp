#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tk/app/actions.hpp"
#include "tk/cli/arguments.hpp"
#include "tk/cli/commands.hpp"
#include "tk/cli/console.hpp"
#include "tk/render/json_writer.hpp"

namespace tk::cli {

using app::Effect;
using app::Project;
using store::Row;
using store::Scope;
using store::Snapshot;
using store::Transaction;
using ticket::Id;

/// What a command is given to work with.
class Context {
 public:
  Context(std::string_view program, Arguments arguments, Console& console)
      : program_(program), arguments_(std::move(arguments)), console_(console) {}

  [[nodiscard]] std::string_view program() const { return program_; }
  [[nodiscard]] const Arguments& args() const { return arguments_; }
  [[nodiscard]] Console& console() const { return console_; }
  [[nodiscard]] Output& out() const { return console_.out(); }

  /// Obeys `-C`. As in git, that is for typed paths, printed ones, editors and plugins too. Nothing else
  /// moves the process.
  void enter_named_directory() const;
  [[nodiscard]] config::Overrides overrides() const;
  [[nodiscard]] config::Location locate() const { return config::locate(overrides()); }
  /// What the flags ask for, or else `usual`.
  [[nodiscard]] store::CacheUse cache_use(store::CacheUse usual = store::CacheUse::trust) const;

  /// Those that the flags name.
  app::Projects& projects();
  /// For a command that works on the existing tickets of one project. It refuses `-R`.
  Project& project();
  /// For one that can do without a ticket directory, or make it.
  Project& any_project();
  /// Another than those, which takes the place of any that this has opened before.
  Project& open_project(config::Location location, store::CacheUse usual = store::CacheUse::trust);
  /// Throws if `-R` was given.
  void require_one_project() const;

  /// The ticket that `text` means. From then on, errors name its project.
  app::Reference find(const std::string& text, store::Purpose purpose = {});
  /// The same for a list of tickets to change. A word that means none is reported, and has no reference.
  std::vector<std::optional<app::Reference>> find_each(std::span<const std::string> words);
  /// Calls `work` with the IDs that are of each project. Among several, a failure leaves the others to go on.
  void in_each_project(std::span<const std::string> words,
                       const std::function<void(Project&, const std::vector<std::string>&)>& work);

  /// Adds members to a ticket's JSON object.
  using MoreJson = std::function<void(const std::string& id, render::JsonObject&)>;
  /// Tells of an outcome: in words or, with `--json`, by the tickets that it is about. What those cannot show
  /// is then said on standard error. With `doing`, a ticket's refusal is named as `<doing> <ID>`.
  void announce(const app::Outcome& outcome, std::string_view doing = {}, const MoreJson& more = {});
  /// Takes one step, and announces the outcome.
  app::Outcome change(const app::Step& step, std::string_view doing = {});
  /// Takes a step for each of these tickets. `action` is given its place among them. The outcomes are not yet
  /// announced.
  std::vector<app::Outcome> change_each(std::span<const std::string> words,
                                        const std::function<app::Action(std::size_t, Project&)>& action,
                                        app::Freed freed = app::Freed::unwanted);

  /// Takes an empty value of these flags as not given, if every directory's policy does.
  void forgive_empty(Options options);
  /// The same in any directory.
  void drop_empty(const Option& option) { arguments_.drop_empty(std::array{&option}); }

  /// A query of a whole directory, whose problems are then reported.
  template <typename Ask>
  auto survey(Project& project, const Ask& ask) {
    auto answer = project.store().query(store::Need::contents, ask);
    report_problems(project);
    mark_ids();
    return answer;
  }
  /// Has a terminal mark the part of each ID that is enough to type.
  void mark_ids();
  void report_problems(Project& project);
  void warn_of_unknown_keys(const Project& project);

  /// From now on, a project that is left out does not make the command fail.
  void tolerate_faults() { tolerates_faults_ = true; }
  /// If a ticket was not found, says which worktree or branch has it.
  Error with_whereabouts(const Error& error);
  /// Reports the projects that were left out, and prints the `TK_TRACE` line.
  void finish();

 private:
  [[nodiscard]] app::Reach reach() const;
  [[nodiscard]] Error in_project(const Project& project, const Error& error) const;
  [[nodiscard]] Error with_hint_for_stray(const Error& error, std::string_view first,
                                          const std::string& word) const;

  std::string_view program_;
  Arguments arguments_;
  Console& console_;
  std::optional<app::Projects> projects_;
  std::unique_ptr<Project> opened_;
  bool tolerates_faults_ = false;
};

}  // namespace tk::cli
