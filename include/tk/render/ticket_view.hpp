#pragma once

#include <string>
#include <vector>

#include "tk/app/cards.hpp"
#include "tk/render/styled.hpp"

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
TicketView view_of(const store::TicketFile& file, const app::Surroundings& surroundings, std::size_t width);

}  // namespace tk::render
