#pragma once

#include <functional>
#include <string>

#include "tk/history/history.hpp"
#include "tk/ticket/model.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::team {

/// Opens the history when it is first needed, which for most lists it never is.
using OpenHistory = std::function<history::History&()>;

/// Someone's work on a ticket that is unfinished here.
struct Hold {
  enum class Kind : std::uint8_t { here, worktree, claim, branch };
  static constexpr std::array<std::string_view, 4> kind_names{"here", "worktree", "claim", "branch"};

  Kind kind;
  /// A work tree's path, or a branch's name.
  std::string where;
  std::string who;
  /// The last sign of work.
  ticket::Time since;
  /// The ticket's status there. Empty for a claim that is all there is.
  std::string status{};
  /// The branch that the work is on, without any remote's name.
  std::string branch{};
  /// What marks the claims that were made there, for a work tree or a claim.
  std::string token{};
  /// It is finished or deleted there.
  bool is_finished = false;
  /// It is finished on the remote's default branch, which no lapse of time undoes.
  bool is_final = false;

  /// As `in_progress in worktree /src/side`.
  [[nodiscard]] std::string text() const;
  /// The next, after who has it.
  [[nodiscard]] std::string holder_text() const {
    return kind == Kind::claim || who.empty() ? short_text() : who + ", " + short_text();
  }
  /// As `in_progress in side`.
  [[nodiscard]] std::string short_text() const;
};

/// What stands for a title among IDs, none of which has a slash. A rename that left no record is found by it.
inline std::string title_key(std::string_view title) { return '/' + std::string(ticket::trim(title)); }

}  // namespace tk::team
