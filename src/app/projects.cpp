#include "tk/app/projects.hpp"

#include <algorithm>
#include <set>

#include "tk/os/environment.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"
#include "tk/os/threads.hpp"
#include "tk/team/discovery.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::app {
namespace {

void check_doubts(const std::vector<Project*>& projects) {
  for (const auto& doubt : projects.front()->doubts()) {
    if (std::all_of(projects.begin(), projects.end(),
                    [&](const Project* one) { return one->doubts().contains(doubt.first); }))
      throw Error(doubt.second);
  }
}

}  // namespace

Projects::Projects(Opening opening, workflow::Observer& observer)
    : opening_(std::move(opening)), observer_(&observer) {}

config::Overrides Projects::overrides_for(const std::string& name) const {
  return name.empty() ? opening_.overrides : config::Overrides{{}, {}, opening_.overrides.remote, name, true};
}

// Paths that were typed are from where we were started, so with any of those we stay there.
config::Overrides Projects::overrides_in_git(const std::string& name) const {
  config::Overrides typed = overrides_for(name);
  if (name.empty() && !typed.ticket_dir && !typed.config_file && !os::variable("TICKETS_DIR"))
    typed.root = git::distant_work_tree().value_or(typed.root);
  return typed;
}

history::IndexUse Projects::index_use(history::IndexUse usual) const {
  return opening_.cache_use == store::CacheUse::bypass ? history::IndexUse::none : usual;
}

void Projects::open_files(Member& member, config::Location location) {
  member.project.emplace(std::move(location), opening_.cache_use, opening_.program, *observer_);
  member.project->set_name(member.name);
}

Project& Projects::open(Member& member) {
  Project& project = open_once(member);
  try {
    if (see_everywhere() && !member.sees_only_here) project.look_everywhere();
  } catch (const Error& error) {
    if (opening_.reach == Reach::everywhere) throw;
    member.sees_only_here = true;
    // What a partial clone lacks is told with the holds.
    if (error.kind() != Error::Kind::unfetched)
      observer_->warn(error.during("looking at other worktrees and branches"));
  }
  return project;
}

Project& Projects::open_once(Member& member) {
  if (member.fault) throw Error(*member.fault);
  if (member.project) return *member.project;
  if (opening_.names_revision()) {
    member.project.emplace(team::revision_of(overrides_in_git(member.name), opening_.commit),
                           index_use(history::IndexUse::read), opening_.program, *observer_);
    member.project->set_name(member.name);
    return *member.project;
  }
  open_files(member, config::locate(overrides_for(member.name)));
  if (member.name.empty() && !member.project->store().exists()) member.project->remark_if_sparse();
  return *member.project;
}

Project& Projects::only() { return open(members().front()); }

void Projects::look_in_git(const std::string& revision) {
  if (are_several() || opening_.names_revision()) return;
  const config::Overrides typed = overrides_in_git("");
  Member& member = members().front();
  if (!team::repository_in_use(typed).is_bare) return open_files(member, config::locate(typed));
  member.project.emplace(team::revision_of(typed, revision), index_use(history::IndexUse::update),
                         opening_.program, *observer_);
}

std::unique_ptr<Project> Projects::as_of(const Project& project, const std::string& commit,
                                         history::IndexUse use) const {
  config::Overrides overrides = overrides_for(project.name());
  overrides.root = project.location().root;
  auto then = std::make_unique<Project>(team::revision_of(overrides, commit, team::BadConfig::use_todays),
                                        use, opening_.program, *observer_);
  then->set_name(project.name());
  return then;
}

// A config alone makes no project, unless it leads to tickets. A fault in it is for the first question to
// meet.
std::optional<std::string> Projects::directory_of(Member& member) {
  const std::string usual = os::join_path(member.name, config::default_directory);
  try {
    Project& project = open_once(member);
    const config::Location& location = project.location();
    if (!location.chosen && location.directory != usual) return std::nullopt;
    const bool exists = opening_.names_revision() ? project.store().exists()
                                                  : os::status_of_path(location.directory).has_value();
    return exists ? std::optional(os::real_path(location.directory)) : std::nullopt;
  } catch (const Error&) {
    return usual;
  }
}

void Projects::discover() {
  os::allow_many_descriptors();
  std::vector<Error> faults;
  const std::vector<std::string> on_disk = team::find_projects(faults);
  for (const Error& fault : faults) faults_.push_back({fault, false});
  std::set<std::string> names(on_disk.begin(), on_disk.end());
  if (opening_.names_revision()) {
    for (const std::string& name : team::find_projects_at(opening_.commit)) names.insert(name);
  }
  std::set<std::string> directories;
  for (const std::string& name : names) {
    Member& member = members_.emplace_back();
    member.name = name;
    const auto directory = directory_of(member);
    member.is_wanted = directory && directories.insert(*directory).second;
  }
  if (!directories.empty()) return;
  members_.clear();
  throw Error(
      Error::Kind::missing, "no project found at or below " + os::current_directory(),
      text_of("-R looks for .tickets up to {} folders down, and {} into a clone. It does not look upward.",
              team::search_depth, team::depth_in_clones));
}

std::list<Projects::Member>& Projects::members() {
  if (members_.empty() && are_several()) discover();
  if (members_.empty()) members_.emplace_back();
  return members_;
}

std::vector<Projects::Member*> Projects::members_in_use() {
  std::vector<Member*> in_use;
  for (Member& member : members()) {
    if (member.is_wanted && !member.has_failed) in_use.push_back(&member);
  }
  return in_use;
}

void Projects::narrow_to(const std::vector<Reference>& references) {
  if (references.empty()) return;
  for (Member& member : members()) {
    const auto is_its = [&](const Reference& one) { return one.project->name() == member.name; };
    member.is_wanted = member.is_wanted && std::any_of(references.begin(), references.end(), is_its);
  }
  if (members_in_use().empty()) throw invalid("the tickets that are named are of different projects");
}

void Projects::run(const std::vector<Member*>& asked, Pace pace,
                   const std::function<void(Project&, std::size_t)>& work) {
  if (!are_several()) return work(only(), 0);
  std::vector<std::optional<Error>> faults(asked.size());
  const std::size_t per_thread =
      pace == Pace::together ? std::max<std::size_t>(1, asked.size() / (2 * os::core_count())) : asked.size();
  os::for_each_index(asked.size(), per_thread, [&](std::size_t at, std::size_t /*thread*/) {
    try {
      work(open(*asked[at]), at);
    } catch (const Error& error) {
      faults[at] = error;
    }
  });
  // What all of several say alike is about the question.
  const auto is_like_first = [&](const std::optional<Error>& one) {
    return one && faults.front() && std::string_view(one->what()) == faults.front()->what();
  };
  if (std::all_of(faults.begin(), faults.end(), is_like_first)) throw Error(*faults.front());

  std::vector<Project*> sound;
  for (std::size_t at = 0; at < asked.size(); ++at) {
    if (!faults[at]) {
      sound.push_back(&*asked[at]->project);
      continue;
    }
    const std::string& context = faults[at]->context();
    const Error named =
        faults[at]->during(text_of("project {}{}{}", asked[at]->name, context.empty() ? "" : ": ", context));
    if (at + 1 == asked.size() && sound.empty()) throw Error(named);
    faults_.push_back({named, true});
    asked[at]->has_failed = true;
  }
  check_doubts(sound);
}

bool Projects::has_faults() const {
  return std::any_of(members_.begin(), members_.end(), [](const Member& one) { return one.has_failed; });
}

void Projects::use_inbox() {
  observer_ = &inbox_;
  reopen();
}

void Projects::reopen() {
  for (Member& member : members()) {
    if (!member.is_wanted) continue;
    member.has_failed = false;
    member.sees_only_here = false;
    member.fault.reset();
    try {
      open_files(member, config::locate(overrides_for(member.name)));
    } catch (const Error& error) {
      member.fault = error;  // The last good one stays, since cards lead to it.
    }
  }
}

std::vector<Project*> Projects::opened() {
  std::vector<Project*> projects;
  for (Member& member : members()) {
    if (member.is_wanted && member.project) projects.push_back(&*member.project);
  }
  return projects;
}

std::vector<std::string> Projects::folders() const {
  std::vector<std::string> all;
  for (const Member& member : members_) all.push_back(overrides_for(member.name).root);
  return all;
}

}  // namespace tk::app
