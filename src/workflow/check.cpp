#include "tk/workflow/check.hpp"

#include <cstring>
#include <mutex>
#include <set>
#include <tuple>

#include "tk/os/path.hpp"
#include "tk/ticket/body.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"
#include "tk/workflow/deadlock.hpp"
#include "tk/workflow/graph.hpp"
#include "tk/workflow/listing.hpp"

namespace tk::workflow {
namespace {

using ticket::Key;
using ticket::tk_command;

// People also link to documents and pages.
bool is_path_or_url(std::string_view link) {
  const std::size_t dot = link.rfind('.');
  const bool has_extension =
      dot != std::string_view::npos && dot + 1 < link.size() && ticket::is_letter(link[dot + 1]);
  return has_extension || link.find_first_of("/\\") != std::string_view::npos;
}

/// What only the file can tell.
struct Facts {
  std::array<int, ticket::key_names.size()> lines{};
  int conflict_line = 0;
  /// The line and key of each `due:` or `defer:` that is not a date.
  std::vector<std::pair<int, std::string>> odd_dates;
  std::optional<Error> code_page;
};

using Ids = std::set<std::string, std::less<>>;

// False for nearly all files, whose facts would give no finding.
bool is_worth_parsing(std::string_view bytes) {
  const auto holds = [&](std::string_view part) {
    return ::memmem(bytes.data(), bytes.size(), part.data(), part.size()) != nullptr;
  };
  return !ticket::is_utf8(bytes) || bytes.find('\0') != std::string_view::npos ||
         (bytes.find('<') != std::string_view::npos && holds("<<<")) || holds(ticket::due_key) ||
         holds(ticket::defer_key);
}

Facts facts_of(std::string_view bytes) {
  Facts facts;
  try {
    facts.code_page = ticket::unknown_code_page(bytes);
    const ticket::Editor file(bytes);
    for (const ticket::Field& field : file.frontmatter().fields) {
      if (field.key != Key::unknown) facts.lines.at(static_cast<std::size_t>(field.key)) = field.line;
      const bool wants_date = field.name == ticket::due_key || field.name == ticket::defer_key;
      if (wants_date && field.value.kind != ticket::Value::Kind::null &&
          !ticket::read_time(field.value.text).time)
        facts.odd_dates.emplace_back(field.line, field.name);
    }
    if (const auto conflict = ticket::find_conflict(file.body())) {
      const std::string_view above = file.text().substr(0, file.frontmatter().body + *conflict);
      facts.conflict_line = static_cast<int>(std::count(above.begin(), above.end(), '\n')) + 1;
    }
  } catch (const Error&) {
    return {};  // It changed a moment ago; the next check will say how.
  }
  return facts;
}

class Checker {
 public:
  Checker(Project& project, const Snapshot& snapshot)
      : conduct_(project.conduct(snapshot)),
        snapshot_(snapshot),
        rows_(snapshot.select({})),
        blockers_(snapshot, rows_, store::Relation::blocker) {}

  CheckReport run(const Ids& worth_parsing, std::vector<Finding> known) && {
    findings_ = std::move(known);
    for (const store::Problem& problem : snapshot_.problems()) add_problem(problem);
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const ticket::Summary summary = rows_[at].summary();
      if (worth_parsing.contains(rows_[at].id)) check_text(at);
      check_alone(at, summary);
      check_references(at, summary);
    }
    check_cycles();
    check_archive();
    if (conduct_.enforces_rules) check_deadlocks();
    std::stable_sort(findings_.begin(), findings_.end(), [](const Finding& a, const Finding& b) {
      return std::tie(a.file, a.line) < std::tie(b.file, b.line);
    });
    return {rows_.size(), std::move(findings_)};
  }

 private:
  const Facts& facts(std::size_t at) {
    const auto [place, is_new] = facts_.try_emplace(at);
    Facts& found = place->second;
    if (is_new)
      snapshot_.bytes({&rows_[at], 1}, [&](std::size_t, std::string_view bytes) { found = facts_of(bytes); });
    return found;
  }

  void add(std::size_t at, Key key, std::string_view kind, std::string message, std::string fix,
           Severity severity = Severity::error) {
    const auto line_of = [&](Key one) { return facts(at).lines.at(static_cast<std::size_t>(one)); };
    const int line = key == Key::blocked_by && line_of(key) == 0 ? line_of(Key::deps) : line_of(key);
    findings_.push_back({snapshot_.path_of(rows_[at]), std::max(line, 1), kind, std::move(message),
                         std::move(fix), severity});
  }

  void add_problem(const store::Problem& problem) {
    const Error& error = problem.error;
    const std::string message =
        error.cause_without_line() + (error.hint().empty() ? "" : ". " + error.hint());
    findings_.push_back({problem.path, std::max(error.line(), 1),
                         problem.fatal ? "invalid" : "doubtful-value", message,
                         tk_command("edit", {problem.id})});
  }

  void check_text(std::size_t at) {
    const std::string_view id = rows_[at].id;
    const Facts& text = facts(at);
    if (text.code_page && !snapshot_.live().problems.contains(id))
      add_problem({*text.code_page, false, std::string(id), snapshot_.path_of(rows_[at])});
    for (const auto& [line, name] : text.odd_dates) {
      findings_.push_back({snapshot_.path_of(rows_[at]), line, "doubtful-value",
                           name + " is not a date, so lists ignore it", tk_command("edit", {id}),
                           Severity::warning});
    }
    if (text.conflict_line != 0) {
      findings_.push_back({snapshot_.path_of(rows_[at]), text.conflict_line, "conflict-markers",
                           "merge conflict markers", tk_command("edit", {id})});
    }
  }

  void check_alone(std::size_t at, const ticket::Summary& summary) {
    const std::string_view id = rows_[at].id;
    if (const auto owner = snapshot_.find_valid(summary.written_id);
        !summary.written_id.empty() && (!owner || owner->id != id)) {
      add(at, Key::id, "id-mismatch", text_of("id: {} does not match the file name", summary.written_id),
          tk_command("edit", {id}));
    }
    if (summary.is_finished() && summary.closed.empty() &&
        ticket::format_of(summary.dialect).records_closing_time) {
      const ticket::Time changed(std::chrono::microseconds(rows_[at].entry->mtime / 1000));
      add(at, Key::status, "closed-time",
          text_of("status is {} but there is no closed: time", summary.status.word),
          tk_command("update --set closed=" + ticket::time_text(changed), {id}));
    }
    if (!summary.is_finished() && !summary.closed.empty()) {
      add(at, Key::closed, "closed-time",
          text_of("status is {} but there is a closed: time", summary.status.word),
          tk_command("update --unset closed", {id}));
    }
    if (const auto limit = cache::limit_passed(id, summary, rows_[at].record)) {
      add(at, Key::id, "cache-limit", limit->cause() + ", so every command reads this file",
          tk_command("edit", {id}), Severity::warning);
    }
  }

  void check_references(std::size_t at, const ticket::Summary& summary) {
    const std::string_view id = rows_[at].id;
    const auto check_exists = [&](Key key, std::string_view what, const std::string& target,
                                  std::string fix) {
      if (!snapshot_.find(target))
        add(at, key, "dangling-reference", text_of("{} does not exist: {}", what, target), std::move(fix));
    };
    for (const std::string& blocker : summary.blockers) {
      check_exists(Key::blocked_by, "blocker", blocker,
                   tk_command(ticket::is_well_formed_id(blocker) ? "repair" : "edit", {id}));
    }
    for (const std::string& link : summary.links) {
      if (!is_path_or_url(link)) {
        check_exists(Key::links, "linked ticket", link, tk_command("unlink", {id, link}));
      } else if (!snapshot_.find(link)) {
        add(at, Key::links, "dangling-reference", "a link is not to a ticket: " + link,
            tk_command("edit", {id}), Severity::warning);
      }
    }
    if (summary.parent.empty()) return;
    check_exists(Key::parent, "parent", summary.parent, tk_command("update --unset parent", {id}));
    if (const auto parent = snapshot_.find_valid(summary.parent);
        parent && parent->is_finished() && !summary.is_finished()) {
      add(at, Key::parent, "closed-parent",
          text_of("parent {} is closed but its child {} is not", summary.parent, id),
          tk_command("reopen --force", {parent->id}),
          conduct_.enforces_rules ? Severity::error : Severity::warning);
    }
  }

  void check_cycles() {
    for (const std::vector<Row>& cycle : blockers_.cycles()) {
      const std::string_view id = cycle.front().id;
      add(blockers_.find(id).value(), Key::blocked_by, "cycle", "blocker cycle: " + cycle_text(cycle),
          tk_command("undep", {id, cycle[1 % cycle.size()].id}));
    }
    for (const std::vector<Row>& cycle : Graph(snapshot_, rows_, store::Relation::parent).cycles()) {
      const std::string_view id = cycle.front().id;
      add(blockers_.find(id).value(), Key::parent, "cycle", "parent cycle: " + cycle_text(cycle),
          tk_command("update --unset parent", {id}));
    }
  }

  void check_deadlocks() {
    for (const Deadlock& deadlock : deadlocks(snapshot_, unfinished_rows(snapshot_)))
      add(blockers_.find(deadlock.id).value(), Key::blocked_by, "deadlock", deadlock.text(), deadlock.fix());
  }

  // Other tools keep archives too, and what they put there is no fault.
  void check_archive() {
    for (const Row& row : snapshot_.select({.scope = Scope::archive})) {
      check_duplicate(row.id, snapshot_.path_of(row));
      if (row.is_finished()) continue;
      findings_.push_back({snapshot_.path_of(row), 1, "archived-unfinished",
                           "this ticket is unfinished, but in the archive",
                           tk_command("reopen --force", {row.id}), Severity::warning});
    }
    for (const store::Problem& problem : snapshot_.problems(Scope::archive)) {
      if (!problem.fatal) continue;
      check_duplicate(problem.id, problem.path);
      const Error& fault = problem.error;
      const bool is_conflict = ticket::contains(fault.cause(), "conflict");
      findings_.push_back({problem.path, std::max(fault.line(), 1), "invalid", fault.cause_without_line(),
                           "tk ls --archived", is_conflict ? Severity::error : Severity::warning});
    }
  }

  void check_duplicate(std::string_view id, const std::string& copy) {
    if (const auto at = blockers_.find(id)) {
      add(*at, Key::id, "duplicate", "the archive has a ticket of this name too",
          text_of("diff -- {} {}", ticket::shell_word(snapshot_.path_of(rows_[*at])),
                  ticket::shell_word(copy)));
    }
  }

  const Conduct& conduct_;
  const Snapshot& snapshot_;
  std::vector<Row> rows_;
  Graph blockers_;
  std::map<std::size_t, Facts> facts_;
  std::vector<Finding> findings_;
};

}  // namespace

CheckReport check(Project& project, const std::vector<Finding>& known) {
  project.require_directory();
  std::mutex mutex;
  Ids worth_parsing;
  project.store().read_all([&](std::string_view id, std::string_view bytes) {
    if (!is_worth_parsing(bytes)) return;
    const std::lock_guard guard(mutex);
    worth_parsing.emplace(id);
  });
  return project.store().peek(
      [&](const Snapshot& snapshot) { return Checker(project, snapshot).run(worth_parsing, known); });
}

}  // namespace tk::workflow
