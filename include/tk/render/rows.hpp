#pragma once

#include <functional>
#include <span>
#include <string>

#include "tk/app/lists.hpp"
#include "tk/render/fields.hpp"
#include "tk/render/output.hpp"
#include "tk/workflow/reading/trees.hpp"

/// Tickets as lines of text.
namespace tk::render {

Style style_of(ticket::Stage stage);
Style style_of(ticket::Priority priority);

/// Prints a listing in its view's format. A terminal gets columns aligned and titles wrapped,
/// and beneath each row its line of `beneath`, if it has one.
void print_rows(Output& out, const workflow::Listing& listing, workflow::View view,
                const std::vector<std::string>& beneath);

/// The same as an array on one line: of whole tickets, or of just these columns.
void print_listing_json(Output& out, const app::List& list, std::span<const Column> columns);

/// `ID [status] Title`, with no line feed.
void put_short_row(Output& out, const store::Row& row, std::size_t id_width = 0);

/// Draws the branches to the left of a tree's lines, which it must be given in order.
class Branches {
 public:
  void put(Output& out, const workflow::TreeLine& line);

 private:
  std::string prefix_;
  /// The size of the prefix at each depth from 1.
  std::vector<std::size_t> sizes_;
};

}  // namespace tk::render
