#include "tk/team/check.hpp"

#include <algorithm>
#include <set>

#include "tk/git/setup.hpp"
#include "tk/os/path.hpp"
#include "tk/workflow/checking/whereabouts.hpp"

namespace tk::team {
namespace {

using workflow::Finding;
using workflow::Severity;

std::vector<Finding> git_findings(GitProject& project, Driver need) {
  std::vector<Finding> findings;
  const auto checkout = project.checkout();
  if (!checkout) return findings;
  std::vector<std::string> ours{store::cache_name, store::lock_name};
  git::Tree* tree = project.tree();
  if (tree != nullptr)
    std::erase_if(ours, [&](const std::string& name) { return !tree->find(checkout->prefix + name); });
  for (const std::string& name : tree != nullptr ? ours : git::tracked(*checkout, ours)) {
    const std::string path = os::join_path(project.store().path(), name);
    findings.push_back({path,
                        1,
                        Finding::Kind::tracked_cache,
                        "the cache is tracked by git",
                        {workflow::Fix::Kind::untrack, {path}}});
  }
  if (need == Driver::needless) return findings;
  const git::Registration driver = git::registration_of(*checkout);
  if (driver == git::Registration::missing || driver == git::Registration::outdated) {
    findings.push_back({".gitattributes",
                        1,
                        Finding::Kind::merge_driver,
                        driver == git::Registration::missing
                            ? "tickets are to be merged by tk, but this clone has no merge driver"
                            : "this clone has the merge driver in an old form",
                        {workflow::Fix::Kind::register_driver},
                        Severity::warning});
  }
  return findings;
}

}  // namespace

workflow::CheckReport check(GitProject& project, Driver driver) {
  std::vector<Finding> known;
  try {
    known = git_findings(project, driver);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::git) throw;
    project.notify({Notice::Kind::git_unchecked, "", {error.cause()}});
  }
  workflow::CheckReport report = workflow::check(project, known);
  for (Finding& finding : report.findings) {
    if (finding.fix.kind == workflow::Fix::Kind::resolve && project.tree() == nullptr)
      finding.fix = fix_for_markers(finding.file, finding.fix);
  }
  return report;
}

workflow::Fix fix_for_markers(const std::string& path, workflow::Fix otherwise) {
  if (!os::status_of_path(path) || !git::is_in_jj(os::parent_path(path))) return otherwise;
  // Git, beside jj, may have left markers of its own.
  const std::string text = ticket::lowered(os::read_file(path));
  const bool are_jjs = ticket::contains(text, "<<< conflict ") || ticket::contains(text, "<<< side #") ||
                       !git::find_checkout(os::parent_path(path));
  return are_jjs ? workflow::Fix{workflow::Fix::Kind::resolve_in_jj, {os::real_path(path)}} : otherwise;
}

void excuse_inherited(workflow::CheckReport& report, GitProject& project, GitProject& base) {
  const auto is_error = [](const Finding& finding) { return finding.severity == Severity::error; };
  if (!base.store().exists() || std::none_of(report.findings.begin(), report.findings.end(), is_error))
    return;
  history::History& history = project.history();
  const ticket::Renames renames =
      renames_among(history.tickets_over(history.range_for(base.tree()->commit())));
  // By the file's own name, since it may have been archived, or the directory moved. A cycle is told from its
  // least ID, which a rename can change, so the order of the words is left out.
  const auto identity = [](const Finding& finding, const ticket::Renames& later) {
    const auto today = [&](std::string_view id) {
      return later.contains(id) ? later.find(id)->second : std::string(id);
    };
    std::set<std::string> words;
    for (const std::string& word : ticket::split(finding.message, ' '))
      words.insert(today(word.ends_with(':') ? word.substr(0, word.size() - 1) : word));
    const std::string_view name = os::base_name(finding.file);
    const std::string file = today(ticket::is_ticket_name(name) ? ticket::without_extension(name) : name);
    return std::tuple(finding.kind == Finding::Kind::cycle ? "" : file, finding.kind, words);
  };
  std::multiset<decltype(identity(report.findings.front(), {}))> old;
  for (const Finding& finding : check(base, Driver::needless).findings) {
    if (finding.severity == Severity::error) old.insert(identity(finding, renames));
  }
  for (Finding& finding : report.findings) {
    const auto same = old.find(identity(finding, {}));
    if (finding.severity != Severity::error || same == old.end()) continue;
    old.erase(same);
    finding.severity = Severity::warning;
    finding.is_inherited = true;
  }
}

void follow_references(workflow::CheckReport& report, GitProject& project) {
  std::set<std::string, std::less<>> ids;
  for (const Finding& finding : report.findings) {
    if (!finding.reference.empty() && (finding.severity == Severity::error || finding.is_inherited))
      ids.insert(finding.reference);
  }
  const auto found = workflow::whereabouts_of(project, std::move(ids), workflow::recent_commits);
  for (Finding& finding : report.findings) {
    const auto place = found.find(finding.reference);
    if (place == found.end()) continue;
    const std::string id(ticket::without_extension(os::base_name(finding.file)));
    finding.fix = place->second.fix.value_or(workflow::Fix{workflow::Fix::Kind::edit, {id}});
    if (finding.fix.kind != workflow::Fix::Kind::rename)
      finding.message += ". " + place->second.words.substr(0, place->second.words.size() - 1);
  }
}

}  // namespace tk::team
