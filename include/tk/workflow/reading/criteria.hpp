#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/store/query.hpp"
#include "tk/ticket/keys.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// A test of one field, as `--where` takes it.
struct Test {
  enum class Sign : std::uint8_t { unequal, at_most, at_least, equal, less, more };

  std::string key;
  Sign sign;
  /// With `equal` and `unequal`, an empty one stands for a key that is not set.
  std::string value;
};

/// Reads `points>=3`. Throws if it has no sign or no key.
Test test_from(std::string_view text);

/// Drops the rows that fail any of them. Throws for a test that no ticket could pass, unless its sign is `=`.
void keep_where(Project& project, const Tickets& tickets, const std::vector<Test>& tests,
                std::vector<Row>& rows);

/// A filter as it was typed.
struct Criteria {
  std::vector<std::string> statuses{};
  std::vector<std::string> priorities{};
  std::vector<std::string> types{};
  std::vector<std::vector<std::string>> tag_groups{};
  /// An empty one stands for nobody.
  std::vector<std::string> assignees{};
  std::vector<std::string> parents{};
  std::optional<std::string> under{};
  bool roots = false;
  /// Nobody elsewhere holds it.
  bool unclaimed = false;
  bool overdue = false;
  /// It has no unfinished child.
  bool leaves = false;
  std::optional<ticket::Time> due_before{};
  bool unfinished = false;

  std::vector<std::string> excluded_types{};
  std::vector<std::string> excluded_tags{};
  std::vector<Test> where{};
  /// Made since then or, in the closed view, closed since.
  std::optional<ticket::Time> since{};
  /// In the closed view, and in place of `since`: closed before then.
  std::optional<ticket::Time> before{};
  std::optional<ticket::Time> updated_since{};
  std::optional<ticket::Time> updated_before{};
  /// Absolute paths of files or folders.
  std::vector<std::string> touching{};
  Scope scope = Scope::live;

  [[nodiscard]] bool goes_by_time() const {
    return since || updated_since || updated_before || !where.empty();
  }
  /// Whether some parts need the clock, the files or other tickets, and so are not in a `store::Filter`.
  [[nodiscard]] bool has_slow_parts() const {
    return under || unclaimed || leaves || overdue || due_before || since || before || !where.empty() ||
           !touching.empty() || updated_since || updated_before;
  }
};

/// Checks the criteria against the directory. A word we don't know passes if some ticket has it.
store::Filter make_filter(const Criteria& criteria, const Snapshot& snapshot, const Project& project);

/// Drops the rows that fail those parts of the criteria. `event` is the time that `since` and `before` go by.
void apply_slow_criteria(Project& project, const Tickets& tickets, const Criteria& criteria,
                         ticket::Key event, std::vector<Row>& rows);

}  // namespace tk::workflow
