#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tk/app/cards.hpp"
#include "tk/render/output.hpp"

namespace tk::web {

/// Tickets as the page has them. Between calls it keeps what it has made of each file that stays the same.
class PageData {
 public:
  /// A served page also has the text of each ticket's boxes.
  enum class Use : std::uint8_t { exported, served };

  /// A JSON object in two parts, which holds nothing that a change to some unrelated ticket would alter.
  struct Entry {
    std::string id;
    std::string head;
    /// It lasts until the next read.
    std::string_view body;
  };

  explicit PageData(Use use) : use_(use) {}

  /// By ID. `out` is only to draft with.
  std::vector<Entry> read(const render::Output& out, const app::View& view);

 private:
  /// The members that come from the file.
  struct Body {
    std::int64_t mtime = 0;
    std::string json;
    /// It names or links to other tickets, which may come and go.
    bool refers = false;
  };

  void read_bodies(const render::Output& out, const std::vector<const app::Card*>& cards,
                   const store::Names& names, std::map<std::string, Body>& bodies);

  Use use_;
  std::map<std::string, Body> bodies_;
};

/// What to call the page.
std::string title_of(app::Projects& projects);

/// Prints the whole page around its data, which is these pieces of a JSON object. Only a served one may make
/// requests.
void print_page(render::Output& out, std::span<const std::string_view> data, PageData::Use use);

/// One file that holds these cards. Nothing is printed before all has been read.
void print_html(render::Output& out, app::Projects& projects, const app::View& view);

}  // namespace tk::web
