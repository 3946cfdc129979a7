#include "tk/workflow/create.hpp"

#include "tk/os/environment.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"
#include "tk/workflow/references.hpp"
#include "tk/workflow/values.hpp"

namespace tk::workflow {
namespace {

// Windows can't check out a file of such a name, whatever follows a dot in it.
bool is_device_name(std::string_view name) {
  const std::string stem = ticket::lowered(name.substr(0, name.find('.')));
  const bool is_port = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                       ticket::is_digit(stem.back());
  return is_port || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

Id chosen_id(Project& project, Transaction& transaction, const std::string& name) {
  const bool is_safe = ticket::is_well_formed_id(name) && !name.starts_with('-') && !name.ends_with('.') &&
                       !name.ends_with(ticket::extension) && store::usable_argument(name) &&
                       !is_device_name(name);
  if (!is_safe)
    throw invalid(
        "invalid ID: " + name,
        "Use letters, digits, `_`, `-` and `.`, starting with a letter or digit, and leave out `.md`.");
  Id id(name);
  std::string wanted;
  ticket::fold_case(name, wanted);
  const auto has_twin = [&](const Snapshot& snapshot) {
    const std::vector<std::string_view> ids = snapshot.ids(Scope::all);
    return std::any_of(ids.begin(), ids.end(), [&, folded = std::string()](std::string_view other) mutable {
      ticket::fold_case(other, folded);
      return folded == wanted;
    });
  };
  if (transaction.is_taken(id) || transaction.find(name) || transaction.query(has_twin) ||
      (project.store().exists() && project.store().files().is_misspelt(name)))
    throw refused("ID is already taken, in this or another letter case: " + name);
  return id;
}

}  // namespace

Id unused_id(Project& project, Transaction& transaction) {
  constexpr int most_tries = 100'000;
  const bool random = project.conduct().random_ids;
  const std::string prefix = random ? project.id_prefix() : "";
  for (int tries = 0; tries < most_tries; ++tries) {
    Id id = random ? ticket::random_id(prefix, os::random_number())
                   : ticket::time_ordered_id(now() + std::chrono::microseconds(tries));
    if (!transaction.is_taken(id)) return id;
  }
  throw refused("no unused ID is left", "Set another id_prefix in the config.");
}

Id create(Project& project, Transaction& transaction, const CreateRequest& request) {
  const Conduct& conduct = project.conduct();
  ticket::Draft draft = request.draft;
  ticket::Summary& summary = draft.summary;
  summary.dialect = conduct.dialect;
  if (ticket::trim(summary.title).empty()) summary.title = conduct.default_title;
  if (summary.title.empty()) throw invalid("title is required");
  summary.type = type_to_write(project, summary.type, conduct.dialect);
  if (request.priority) summary.priority = checked_priority(*request.priority, conduct.dialect);
  if (!summary.parent.empty()) summary.parent = checked_parent(project, transaction, summary.parent).text();
  summary.blockers.clear();
  for (const std::string& typed : request.draft.summary.blockers) {
    const Id blocker = transaction.resolve(typed, "blocker");
    if (ticket::includes(summary.blockers, blocker.text()))
      throw invalid("duplicate blocker: " + blocker.text());
    summary.blockers.push_back(blocker.text());
  }
  if (summary.assignee.empty() && !request.unassigned && conduct.assigns_git_user)
    summary.assignee = project.user_name();
  summary.created = ticket::time_text(now());
  Id id = request.id ? chosen_id(project, transaction, *request.id) : unused_id(project, transaction);
  transaction.create(id, ticket::render(id, draft));
  if (!summary.parent.empty() && !summary.blockers.empty()) project.note_new_relation(id);
  return id;
}

}  // namespace tk::workflow
