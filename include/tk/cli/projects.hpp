#pragma once

#include <deque>
#include <functional>
#include <unordered_map>
#include <vector>

#include "tk/cli/context.hpp"
#include "tk/workflow/reading/overview.hpp"

namespace tk::cli {

/// The projects that a command is about: that of its context or, with `-R`, all at or below the current
/// folder. Each has a context of its own.
class Projects {
 public:
  enum class Pace : std::uint8_t { together, in_turn };
  /// Whether a project that cannot be read makes the exit code 1.
  enum class Faults : std::uint8_t { fail, tell };

  /// Throws if `-R` finds none. A filter that names a ticket leaves only that ticket's project.
  explicit Projects(Context& context, Faults faults = Faults::fail);
  Projects(const Projects&) = delete;
  Projects& operator=(const Projects&) = delete;
  ~Projects() { context_.out().set_project_finder({}); }

  [[nodiscard]] bool are_several() const { return context_.args().has(global::recursive); }
  /// By name. Those that have failed are left out.
  [[nodiscard]] const std::vector<Context*>& all() const { return all_; }
  [[nodiscard]] bool has_faults() const { return has_faults_; }

  /// The answers of those that are then left in `all`. One that throws is named and left out, and the last
  /// one's error is thrown. So is that for a word which none of them knows.
  template <typename Ask>
  auto ask(const Ask& ask, Pace pace = Pace::together) {
    using Answer = decltype(ask(context_));
    std::vector<std::optional<Answer>> slots(all_.size());
    run([&](Context& one, std::size_t at) { slots[at].emplace(ask(one)); }, pace);
    std::vector<Answer> answers;
    for (std::optional<Answer>& slot : slots) {
      if (slot) answers.push_back(std::move(*slot));
    }
    return answers;
  }

  /// The project that `typed` is a ticket of, and what to call it there. Throws unless it is just one's.
  std::pair<Context*, std::string> find(const std::string& typed, store::Purpose purpose);
  /// The same only for `PROJECT:ID`.
  [[nodiscard]] std::optional<std::pair<Context*, std::string>> split_label(const std::string& typed);

  /// One board from that of each project, whose rows are noted.
  workflow::Board join(const std::vector<const workflow::Board*>& boards);
  /// Notes whose rows these are, for their JSON and for the next two.
  void note_rows(Context& owner, std::span<const Row> rows);
  [[nodiscard]] Context& owner_of(const Row& row) const {
    return are_several() ? *owners_.at(row.entry) : context_;
  }

  /// To be printed, and no more: among several its ID is `PROJECT:ID`.
  [[nodiscard]] Row labelled(const Row& row);

 private:
  void discover();
  void narrow_by(const Option& option);
  void run(const std::function<void(Context&, std::size_t)>& work, Pace pace);
  void check_doubts() const;

  Context& context_;
  Faults faults_;
  bool has_faults_ = false;
  std::deque<Context> found_;
  std::vector<Context*> all_;
  std::unordered_map<const cache::Entry*, Context*> owners_;
  std::deque<std::string> labels_;
};

}  // namespace tk::cli
