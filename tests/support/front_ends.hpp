#pragma once

#include <string>

#include "support/catch.hpp"
#include "support/rig.hpp"
#include "tk/tui/layout.hpp"
#include "tk/web/site.hpp"

namespace tk::test {

/// For `all_below`, the test must be in the root.
enum class Reach : std::uint8_t { one_project, all_below };

inline app::Opening opening_of(const Sandbox& box, Reach reach = Reach::one_project) {
  return {.overrides = {.ticket_dir = {}, .config_file = {}, .root = box.root()},
          .is_recursive = reach == Reach::all_below,
          .reach = app::Reach::everywhere_if_possible};
}

/// A board on a rig's tickets, with no terminal.
class Driver {
 public:
  explicit Driver(const Rig& rig, Reach reach = Reach::one_project)
      : projects_(opening_of(rig, reach)), board_(projects_, {}) {}

  tui::Board& board() { return board_; }
  [[nodiscard]] std::string subject() const { return board_.subject() ? board_.subject()->label() : ""; }

  /// As after a wait that has ended.
  void follow() {
    projects_.reopen();
    board_.reload(store::Need::certainty);
  }

  void press(std::u32string_view pressed) {
    for (const tui::Key key : pressed) {
      screen();
      board_.press(key);
    }
  }

  std::string screen(tui::Size size = {120, 30}) {
    std::string text;
    for (const tui::Patch& patch : layout_.draw(board_, size).patches) {
      if (render::width_of(patch.line) > patch.width || patch.x + patch.width > size.width ||
          patch.y >= size.height)
        FAIL("a patch does not fit");
      text += (patch.selected ? ">" : "") + render::text_in(patch.line) + '\n';
    }
    return text;
  }

 private:
  app::Projects projects_;
  tui::Board board_;
  tui::Layout layout_;
};

/// The served page of a rig's tickets, with no socket.
class Visitor {
 public:
  explicit Visitor(const Rig& rig, Reach reach = Reach::one_project)
      : projects_(opening_of(rig, reach)),
        site_(projects_, {}, out_),
        path_(site_.address(8000).substr(std::string_view("http://127.0.0.1:8000").size())) {
    site_.refresh();
  }

  web::Site& site() { return site_; }

  /// As after a wait that has ended.
  void follow() {
    projects_.reopen();
    site_.refresh();
  }

  [[nodiscard]] os::HttpRequest request(const std::string& name, const std::string& query = "") const {
    return {false, path_ + name, query, "127.0.0.1:8000"};
  }
  std::string changes_since(std::size_t version) {
    return site_.answer(request("changes", std::to_string(version))).value().body;
  }

  std::string post(const std::string& json) {
    return site_.answer({true, path_ + "change", "", "127.0.0.1:8000", "", json}).value().body;
  }
  /// About a ticket as the page saw it at the start.
  std::string change(const std::string& members, const std::string& id = "a") {
    return post(text_of(R"({{"id": "{}", "created": "2026-02-01T09:00:00Z", {}}})", id, members));
  }

 private:
  render::Output out_{[] {}};
  app::Projects projects_;
  web::Site site_;
  std::string path_;
};

}  // namespace tk::test
