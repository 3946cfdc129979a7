#include "tk/workflow/checking/check.hpp"

#include <cstring>
#include <mutex>
#include <set>
#include <tuple>

#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/rename.hpp"
#include "tk/workflow/checking/deadlock.hpp"
#include "tk/workflow/checking/whereabouts.hpp"
#include "tk/workflow/reading/graph.hpp"
#include "tk/workflow/reading/listing.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

using ticket::Key;

// People also link to documents and pages.
bool is_path_or_url(std::string_view link) {
  const std::size_t dot = link.rfind('.');
  const bool has_extension =
      dot != std::string_view::npos && dot + 1 < link.size() && ticket::is_letter(link[dot + 1]);
  return has_extension || link.find_first_of("/\\") != std::string_view::npos;
}

/// What only the file can tell.
struct Facts {
  std::array<int, ticket::key_count> lines{};
  int conflict_line = 0;
  /// The line and key of each `due:` or `defer:` that is not a date.
  std::vector<std::pair<int, std::string>> odd_dates;
  std::optional<Error> code_page;
};

using Ids = std::set<std::string, std::less<>>;

// False for nearly all files, whose facts would give no finding.
bool is_worth_parsing(std::string_view bytes) {
  const auto find = [](std::string_view text, std::string_view part) {
    return static_cast<const char*>(::memmem(text.data(), text.size(), part.data(), part.size()));
  };
  if (!ticket::is_utf8(bytes) || bytes.find('\0') != std::string_view::npos) return true;
  if (bytes.find('<') != std::string_view::npos && find(bytes, "<<<") != nullptr) return true;
  // The frontmatter ends no later than this.
  const char* end = bytes.starts_with("---") ? find(bytes, "\n---\n") : nullptr;
  const std::string_view head = end != nullptr ? std::string_view(bytes.data(), end) : bytes;
  for (ticket::Lines lines(head); lines.next();) {
    const std::string_view line = ticket::trim_start(lines.line()).substr(0, sizeof "'defer'");
    if (line.size() < 2 || (ticket::lower(line[0]) != 'd' && ticket::lower(line[1]) != 'd')) continue;
    const std::string start = ticket::lowered(line);
    if (ticket::contains(start, name_of(Key::due)) || ticket::contains(start, name_of(Key::defer)))
      return true;
  }
  return false;
}

Facts facts_of(std::string_view bytes) {
  Facts facts;
  try {
    facts.code_page = ticket::unknown_code_page(bytes);
    const ticket::Editor file(bytes);
    for (const ticket::Field& field : file.frontmatter().fields) {
      if (field.key != Key::unknown) facts.lines.at(static_cast<std::size_t>(field.key)) = field.line;
      if (field.key != Key::unknown && field.is_own() && field.value.kind != ticket::Value::Kind::null)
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
  Checker(const Project& project, const Snapshot& snapshot, std::vector<Finding> known)
      : snapshot_(snapshot),
        policy_(project.policy(snapshot)),
        directory_(project.store().path()),
        statuses_(project.vocabulary().words()),
        findings_(std::move(known)) {}

  CheckReport run(const Ids& worth_parsing) && {
    for (const store::Problem& problem : snapshot_.problems()) add_problem(problem);
    const std::vector<Row> rows = snapshot_.select({});
    for (const Row& row : rows) {
      if (worth_parsing.contains(row.id)) check_text(row);
      check_alone(row);
      if (row.stage() == ticket::Stage::other) check_status(row);
      check_references(row);
    }
    check_rings(rows);
    check_halves();
    check_archive();
    check_subfolders();
    std::stable_sort(findings_.begin(), findings_.end(), [](const Finding& a, const Finding& b) {
      return std::tie(a.file, a.line) < std::tie(b.file, b.line);
    });
    return {rows.size(), std::move(findings_)};
  }

 private:
  using Kind = Finding::Kind;
  using Mend = Fix::Kind;

  static Fix fix(Mend kind, const Row& row) { return {kind, {std::string(row.id)}}; }

  const Facts& facts(const Row& row) {
    const auto [place, is_new] = facts_.try_emplace(row.entry);
    Facts& found = place->second;
    if (is_new)
      snapshot_.bytes({&row, 1}, [&](std::size_t, std::string_view bytes) { found = facts_of(bytes); });
    return found;
  }

  void add(const Row& row, int line, Kind kind, std::string message, Fix mend,
           Severity severity = Severity::error) {
    findings_.push_back(
        {snapshot_.path_of(row), std::max(line, 1), kind, std::move(message), std::move(mend), severity});
  }

  int line_of(const Row& row, Key key) {
    const int line = facts(row).lines.at(static_cast<std::size_t>(key));
    return key == Key::blocked_by && line == 0 ? line_of(row, Key::deps) : line;
  }

  void add_problem(const store::Problem& problem) {
    const Error& error = problem.error;
    const bool is_conflict = error.kind() == Error::Kind::conflict;
    findings_.push_back(
        {problem.path,
         std::max(error.line(), 1),
         problem.fatal ? Kind::invalid : Kind::doubtful_value,
         error.cause_without_line() + (error.hint().empty() || is_conflict ? "" : ". " + error.hint()),
         {is_conflict ? Mend::resolve : Mend::edit, {problem.id}}});
  }

  void check_text(const Row& row) {
    const Facts& text = facts(row);
    if (text.code_page && !snapshot_.live().problems.contains(row.id))
      add_problem({*text.code_page, false, std::string(row.id), snapshot_.path_of(row)});
    for (const auto& [line, name] : text.odd_dates)
      add(row, line, Kind::doubtful_value, name + " is not a date, so lists ignore it", fix(Mend::edit, row),
          Severity::warning);
    if (text.conflict_line != 0)
      add(row, text.conflict_line, Kind::conflict_markers, "merge conflict markers", fix(Mend::resolve, row));
  }

  void check_alone(const Row& row) {
    const cache::Details details = row.details();
    if (!details.written_id.empty() && !snapshot_.leads_to(details.written_id, row.id)) {
      add(row, line_of(row, Key::id), Kind::id_mismatch,
          text_of("id: {} does not match the file name", details.written_id), fix(Mend::edit, row));
    }
    if (row.is_finished() && details.closed.empty() &&
        ticket::format_of(row.dialect()).records_closing_time) {
      add(row, line_of(row, Key::status), Kind::closed_time,
          text_of("status is {} but there is no closed: time", details.status),
          {Mend::set_closed, {std::string(row.id)}, ticket::time_text(cache::closing_time(row))});
    }
    if (!row.is_finished() && !details.closed.empty()) {
      add(row, line_of(row, Key::closed), Kind::closed_time,
          text_of("status is {} but there is a closed: time", details.status), fix(Mend::unset_closed, row));
    }
    if (const auto limit = cache::limit_passed(row)) {
      add(row, line_of(row, Key::id), Kind::cache_limit,
          limit->cause() + ", so every command reads this file", fix(Mend::edit, row), Severity::warning);
    }
  }

  void check_status(const Row& row) {
    const std::string_view word = row.brief().status;
    if (!row.brief().blockers.empty() && is_stranded(snapshot_, row))
      return add(row, line_of(row, Key::status), Kind::doubtful_value,
                 text_of("status is {} but every blocker is finished", word),
                 {Mend::set_status, {std::string(row.id), "open"}}, Severity::warning);
    const std::string plain = ticket::replace_all(ticket::replace_all(word, "-", "_"), " ", "_");
    for (const std::string& known : statuses_) {
      if (plain.size() > known.size() + 1 || ticket::edit_distance(plain, known) > 1) continue;
      return add(row, line_of(row, Key::status), Kind::doubtful_value,
                 text_of("status {} is neither ready nor finished. Did you mean {}?", word, known),
                 {Mend::set_status, {std::string(row.id), known}}, Severity::warning);
    }
  }

  void add_dangling(const Row& row, Key key, std::string_view reference, std::string message, Fix mend,
                    Severity severity = Severity::error) {
    add(row, line_of(row, key), Kind::dangling_reference, std::move(message), std::move(mend), severity);
    findings_.back().reference = reference;
  }

  void check_blocker(const Row& row, std::string_view blocker) {
    if (snapshot_.find(blocker)) return;
    const char* fault = unmangled(blocker) ? "the shell tk has mangled deps" : "blocker does not exist";
    add_dangling(row, Key::blocked_by, blocker, text_of("{}: {}", fault, blocker),
                 fix_for_missing_blocker(row.id, blocker));
  }

  void check_link(const Row& row, std::string_view link) {
    if (snapshot_.find(link)) return;
    if (unmangled(link)) {
      add_dangling(row, Key::links, link, text_of("the shell tk has mangled links: {}", link),
                   fix(Mend::repair, row));
    } else if (is_path_or_url(link)) {
      add_dangling(row, Key::links, link, text_of("a link is not to a ticket: {}", link),
                   fix(Mend::edit, row), Severity::warning);
    } else {
      add_dangling(row, Key::links, link, text_of("linked ticket does not exist: {}", link),
                   {Mend::unlink, {std::string(row.id), std::string(link)}});
    }
  }

  void check_references(const Row& row) {
    for (const std::string_view blocker : row.brief().blockers) check_blocker(row, blocker);
    for (const std::string_view link : row.details().links) check_link(row, link);
    const std::string_view name = row.brief().parent;
    const auto parent = snapshot_.find(name);
    if (!parent && !name.empty())
      add_dangling(row, Key::parent, name, text_of("parent does not exist: {}", name),
                   fix(Mend::unset_parent, row));
    if (parent && parent->is_finished() && !row.is_finished()) {
      add(row, line_of(row, Key::parent), Kind::closed_parent,
          text_of("parent {} is closed but its child {} is not", name, row.id), fix(Mend::reopen, *parent),
          policy_.enforces_rules ? Severity::error : Severity::warning);
    }
  }

  // A ticket that names no other is in none.
  [[nodiscard]] std::vector<std::vector<Row>> cycles_in(std::vector<Row> rows, Relation relation,
                                                        cache::Flag names_another) const {
    std::erase_if(rows, [&](const Row& row) { return !row.entry->has(names_another); });
    return Graph::reached_from(snapshot_, std::move(rows), relation).cycles();
  }

  void check_rings(const std::vector<Row>& rows) {
    for (const std::vector<Row>& cycle : cycles_in(rows, Relation::blocker, cache::Flag::has_blockers)) {
      add(cycle.front(), line_of(cycle.front(), Key::blocked_by), Kind::cycle,
          "blocker cycle: " + cycle_text(cycle),
          {Mend::undep, {std::string(cycle.front().id), std::string(cycle[1 % cycle.size()].id)}});
    }
    for (const std::vector<Row>& cycle : cycles_in(rows, Relation::parent, cache::Flag::has_parent)) {
      add(cycle.front(), line_of(cycle.front(), Key::parent), Kind::cycle,
          "parent cycle: " + cycle_text(cycle), fix(Mend::unset_parent, cycle.front()));
    }
    if (!policy_.can_deadlock()) return;
    for (const Deadlock& deadlock : deadlocks(snapshot_, policy_, unfinished_rows(snapshot_))) {
      const Row row = snapshot_.find(deadlock.id).value();
      add(row, line_of(row, Key::blocked_by), Kind::deadlock,
          text_of("{} can never finish: its blocker {} waits for it, by way of a parent or child",
                  deadlock.id, deadlock.blocker),
          deadlock.fix(), policy_.enforces_rules ? Severity::error : Severity::warning);
    }
  }

  // By the ID that each began with. The half that has not been renamed, if there is one, is to give way.
  void check_halves() {
    std::map<std::string_view, std::vector<Row>> by_origin;
    for (const Row& row : snapshot_.select({.scope = Scope::all})) {
      const cache::Words former =
          row.entry->has(cache::Flag::has_other_ids) ? row.details().former_ids : cache::Words();
      if (!former.empty()) by_origin[*former.begin()].push_back(row);
    }
    for (auto& [origin, rows] : by_origin) {
      if (const auto unrenamed = snapshot_.find_by_name(origin)) rows.push_back(*unrenamed);
      for (auto row = rows.begin(); row != rows.end(); ++row) {
        const auto first =
            std::find_if(rows.begin(), row, [&](const Row& other) { return are_halves(other, *row); });
        if (first == row) continue;
        add(*row, line_of(*row, Key::renamed_from), Kind::duplicate,
            text_of("{} and {} are one ticket, which began as {}", first->id, row->id, origin),
            {Mend::rename, {std::string(row->id), std::string(first->id)}});
      }
    }
  }

  // Other tools keep archives too, and what they put there is no fault.
  void check_archive() {
    for (const Row& row : snapshot_.select({.scope = Scope::archive})) {
      check_duplicate(row.id, snapshot_.path_of(row));
      if (!row.is_finished())
        add(row, 1, Kind::archived_unfinished, "this ticket is unfinished, but in the archive",
            {Mend::set_status, {std::string(row.id), std::string(row.brief().status)}}, Severity::warning);
    }
    for (const auto& [fault, fatal, id, path] : snapshot_.problems(Scope::archive)) {
      if (!fatal) continue;
      check_duplicate(id, path);
      const bool is_conflict = fault.kind() == Error::Kind::conflict;
      findings_.push_back({path, std::max(fault.line(), 1), Kind::invalid, fault.cause_without_line(),
                           is_conflict ? Fix{Mend::resolve, {id}} : Fix{Mend::list_archive},
                           is_conflict ? Severity::error : Severity::warning});
    }
  }

  // A folder of them is named by its first few.
  void check_subfolders() {
    constexpr std::size_t most_named = 5;
    std::set<std::string> paths;
    for (const auto& [id, path] : snapshot_.misplaced()) paths.insert(path);
    std::size_t named = 0;
    for (const std::string& path : paths) {
      if (named++ == most_named) break;
      const std::string more = named == most_named && paths.size() > named
                                   ? text_of(", as are {} more", paths.size() - named)
                                   : "";
      findings_.push_back({path, 1, Kind::misplaced,
                           "this ticket is in a subfolder, where no list looks" + more,
                           fix_for_misplaced(directory_, path), Severity::warning});
    }
  }

  void check_duplicate(std::string_view id, const std::string& copy) {
    if (const auto row = snapshot_.find_valid(id); row && !row->is_archived()) {
      add(*row, line_of(*row, Key::id), Kind::duplicate, "the archive has a ticket of this name too",
          {Mend::compare, {snapshot_.path_of(*row), copy}});
    }
  }

  const Snapshot& snapshot_;
  const Policy& policy_;
  std::string directory_;
  std::vector<std::string> statuses_;
  std::vector<Finding> findings_;

  std::map<const cache::Entry*, Facts> facts_;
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
  return project.store().query(Need::names, [&](const Snapshot& snapshot) {
    return Checker(project, snapshot, known).run(worth_parsing);
  });
}

}  // namespace tk::workflow
