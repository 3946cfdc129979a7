#pragma once

#include <span>

#include "tk/app/projects.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::app {

/// Which tickets are wanted, in whichever project.
struct Selection {
  /// Its `parents` and `under` are not used.
  workflow::Criteria criteria{};
  std::vector<Reference> parents{};
  std::optional<Reference> under{};
  /// Those of git's `user.name` too, which each clone may have its own of.
  bool is_mine = false;
  /// See `Project::disregard_holds_before`.
  std::optional<ticket::Time> stale_before{};

  /// What it means in one project, which it readies for the question.
  [[nodiscard]] workflow::Criteria criteria_for(Project& project) const;
  /// The same with the archive, unless that is all that it has.
  [[nodiscard]] Selection with_archive() const;
};

/// A page of the matches in all projects. Its rows last until their projects change.
struct List {
  workflow::Listing listing;
  /// One for each row. A project that stands alone needs none, so its rows go from the cache to the output
  /// untouched.
  std::vector<Project*> owners{};
  /// One for each row, or none if the projects do not see everywhere.
  std::vector<const store::UnmergedWork*> unmerged{};

  [[nodiscard]] std::string_view project_name(std::size_t at) const {
    return owners.empty() ? std::string_view() : owners[at]->name();
  }
  /// Gives each row its label for an ID. It can then only be printed.
  void label_rows();

  std::vector<std::string> labels{};
};

/// The criteria of `request` are not used. With no order in it or in the projects' common config, each
/// project's rows stay in their own: those of `ls` follow one another, and the others are interleaved. The
/// format is native unless all are classic.
List list(Projects& projects, const Selection& selection, const workflow::ListRequest& request);

/// How many more tickets would match, if the projects saw everywhere. The rows of earlier lists become
/// invalid.
std::size_t count_more_elsewhere(Projects& projects, const Selection& selection,
                                 workflow::ListRequest request);

/// One answer for each row. `ask(project, rows)` gives those for the rows that are of one project.
template <typename Ask>
auto for_rows(Projects& projects, const List& list, const Ask& ask) {
  if (!projects.are_several()) return ask(projects.only(), list.listing.rows);
  decltype(ask(projects.only(), list.listing.rows)) all(list.owners.size());
  projects.ask([&](Project& project) {
    std::vector<Row> rows;
    std::vector<std::size_t> places;
    for (std::size_t at = 0; at < all.size(); ++at) {
      if (list.owners[at] != &project) continue;
      rows.push_back(list.listing.rows[at]);
      places.push_back(at);
    }
    auto own = ask(project, rows);
    for (std::size_t at = 0; at < places.size(); ++at) all[places[at]] = std::move(own[at]);
    return true;
  });
  return all;
}

/// Each row's value of a field, which was given to `flag`. Throws if no project knows it.
std::vector<ticket::Value> values_of(Projects& projects, const List& list, std::string_view field,
                                     std::string_view flag);

/// The rows of several projects in the one order that `list` would give them, which each part must be in
/// already.
std::vector<workflow::RowAt> order_among(Projects& projects, std::span<const workflow::ProjectRows> parts,
                                         workflow::View view, workflow::Order order = {});

}  // namespace tk::app
