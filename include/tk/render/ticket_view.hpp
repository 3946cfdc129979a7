#pragma once

#include <string>
#include <vector>

#include "tk/render/styled.hpp"
#include "tk/team/git_project.hpp"

namespace tk::render {

/// A whole ticket for a terminal: its title, facts and relations, and then its Markdown.
struct TicketView {
  /// A line that names a related ticket.
  struct Link {
    std::size_t line;
    std::string id;
  };

  std::vector<Line> lines;
  std::vector<Link> links;
};

/// An invalid ticket is shown as its fault and its text.
TicketView view_of(team::GitProject& project, const store::Store::File& file, store::Freshness freshness,
                   std::size_t width);

}  // namespace tk::render
