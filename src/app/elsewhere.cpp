// What projects do about tickets that are not here.

#include "tk/app/projects.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/sequence.hpp"

namespace tk::app {

void Projects::set_reach(Reach reach) {
  opening_.reach = reach;
  for (Project* project : opened()) project->look_here();
}

Reference Projects::file_to_change(const Reference& ticket) {
  Project& project = *ticket.project;
  const store::UnmergedWork* work = project.store().unmerged(ticket.id);
  if (work == nullptr) return ticket;
  if (!work->id_here.empty()) return {&project, work->id_here, false, ticket.created};
  if (work->worktree.empty())
    throw refused(text_of("{} is only on the branch {}", ticket.label(), work->places.front()),
                  "Merge that branch, or change the ticket there.");

  const git::Checkout checkout = project.checkout().value();
  const std::string directory = os::normal_path(os::join_path(work->worktree, checkout.prefix));
  const std::string root = os::join_path(
      work->worktree, git::path_in(checkout, os::real_path(project.location().root)).value_or(""));
  Project& there = visited_[directory].emplace(
      config::locate({directory, opening_.overrides.config_file, opening_.overrides.remote, root}),
      opening_.cache_use, opening_.program, *observer_);
  there.set_name(project.name());
  return {&there, ticket.id, false, ticket.created};
}

Project& Projects::ready_for_change(Project& project) {
  const auto is_it = [&](const auto& one) { return one.second && &*one.second == &project; };
  const bool is_visited = std::any_of(visited_.begin(), visited_.end(), is_it);
  Project& own = named(project.name());
  own.forget_everywhere();
  return is_visited ? project : own;
}

std::vector<std::string> Projects::places_that_have(std::string_view typed) {
  std::vector<std::string> places;
  for (Member& member : members_) {
    try {
      const team::Everywhere* all =
          member.project && !see_everywhere() && !typed.empty() ? member.project->everywhere() : nullptr;
      if (all == nullptr || !all->overlay) continue;
      for (const auto& [id, file] : all->overlay->files) {
        if (id == file.work.id_here || !ticket::contains(id, typed)) continue;
        for (const std::string& place : file.work.places) ticket::add_once(places, place);
      }
    } catch (const Error&) {
      continue;  // The user is about to be told of another fault.
    }
  }
  return places;
}

}  // namespace tk::app
