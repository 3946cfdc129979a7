#include "tk/workflow/create.hpp"

#include "tk/git/repository.hpp"
#include "tk/os/environment.hpp"
#include "tk/ticket/text.hpp"
#include "tk/workflow/references.hpp"
#include "tk/workflow/values.hpp"

namespace tk::workflow {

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
    summary.assignee = git::user_name();
  summary.created = ticket::time_text(now());
  Id id = unused_id(project, transaction);
  transaction.create(id, ticket::render(id, draft));
  if (!summary.parent.empty() && !summary.blockers.empty()) project.note_new_relation(id);
  return id;
}

}  // namespace tk::workflow
