#pragma once

#include <array>
#include <functional>
#include <optional>

#include "tk/app/actions.hpp"
#include "tk/app/cards.hpp"
#include "tk/render/outcomes.hpp"
#include "tk/render/ticket_view.hpp"
#include "tk/tui/input.hpp"
#include "tk/tui/key.hpp"

namespace tk::tui {

/// A card's place in a lane, or in the tree.
struct Slot {
  const app::Card* card;
  std::size_t depth = 0;
};
using Column = std::vector<Slot>;

/// The state of the interactive board, and what each key does to it. It knows nothing of terminals, and
/// holds no lock between calls.
class Board {
 public:
  enum class Prompt : std::uint8_t { none, filter, title, note, reason, assignee, tags, blockers };
  /// What only the caller can do.
  enum class Request : std::uint8_t { none, quit, edit, suspend };

  /// A ticket that has been opened, and how far it has been read.
  struct Page {
    app::Reference ticket;
    std::size_t link = 0;
    std::size_t top = 0;
  };

  /// Throws if the tickets cannot be read. What `projects` put in their inbox goes to the status line.
  Board(app::Projects& projects, app::Selection selection);

  Request press(Key key);
  /// Reads the tickets again, and keeps the selection. A fault goes to the status line.
  void reload(store::Need need);
  /// Runs the user's editor on the subject, and says what came of that.
  void edit(const std::function<void(const app::Reference&)>& open_editor);

  /// How many lines an opened ticket has room for, and how wide a ticket's text may be.
  void set_room(std::size_t height, std::size_t text_width);

  /// The lanes, or the tree as a single column.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] std::size_t column() const { return column_; }
  /// The selected row of a column.
  [[nodiscard]] std::size_t row_in(std::size_t column) const { return rows_.at(column); }
  [[nodiscard]] bool shows_tree() const { return shows_tree_; }
  [[nodiscard]] bool shows_preview() const { return shows_preview_; }
  [[nodiscard]] bool shows_help() const { return shows_help_; }
  /// Null unless a ticket is open.
  [[nodiscard]] const Page* page() const { return pages_.empty() ? nullptr : &pages_.back(); }
  /// The ticket that keys act on: the open one, or else the selected one.
  [[nodiscard]] std::optional<app::Reference> subject() const;
  /// Of the subject. It is read when first asked for.
  const render::TicketView& view();

  [[nodiscard]] Prompt prompt() const { return prompt_; }
  [[nodiscard]] const Input& typed(Prompt prompt) const {
    return typed_.at(static_cast<std::size_t>(prompt));
  }
  [[nodiscard]] const render::Message& status() const { return status_; }
  /// Why the board may lack something or be out of date, for as long as it does. Otherwise empty.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

 private:
  void load(store::Need need);
  void arrange(const std::optional<app::Reference>& keep);
  bool select(const std::optional<app::Reference>& ticket);
  void select_first();
  [[nodiscard]] std::optional<app::Reference> selected() const;

  Request press_command(Key key);
  void press_on_board(Key key);
  void press_on_page(Key key);
  void press_in_prompt(Key key);
  void take_back();
  /// These two say what came of it, and return the ticket that it was about, unless it was refused.
  std::optional<app::Reference> change(const app::Step& step);
  std::optional<app::Reference> show(const app::Outcome& outcome);

  /// Opens a prompt about a ticket, with what that has now.
  void ask(Prompt prompt, const app::Reference& ticket);
  [[nodiscard]] app::Action action_for(const std::string& text) const;
  void submit();

  app::Projects& projects_;
  app::Inbox& inbox_;
  app::Selection selection_;
  render::Message status_;
  std::string trouble_;
  app::View cards_;
  std::vector<Column> columns_;
  std::size_t column_ = 0;
  std::array<std::size_t, workflow::state_names.size()> rows_{};
  bool shows_tree_ = false;
  bool shows_preview_ = true;
  bool shows_help_ = false;
  /// The open ticket is the last; the others are the way back.
  std::vector<Page> pages_;

  Prompt prompt_ = Prompt::none;
  /// By prompt. A title or note stays here until it has been saved.
  std::array<Input, 8> typed_;
  /// The ticket that a prompt is about, and the list that it began with.
  std::optional<app::Reference> prompt_for_;
  std::vector<std::string> items_before_;
  /// The last change is the last.
  std::vector<app::Outcome> changes_;
  bool pasting_ = false;

  std::size_t height_ = 20;
  std::size_t text_width_ = 80;
  std::optional<std::pair<app::Reference, render::TicketView>> view_;
};

}  // namespace tk::tui
