#include "tk/workflow/changing/create.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/new_ids.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/rename.hpp"
#include "tk/workflow/changing/update.hpp"
#include "tk/workflow/changing/values.hpp"

namespace tk::workflow {

Id create(Project& project, Transaction& transaction, const CreateRequest& request) {
  const Policy& policy = project.policy();
  ticket::Draft draft = request.draft;
  ticket::Summary& summary = draft.summary;
  summary.dialect = policy.dialect;
  if (ticket::trim(summary.title).empty()) summary.title = policy.default_title;
  if (summary.title.empty()) throw invalid("title is required");
  summary.type = type_to_write(project, summary.type, policy.dialect);
  if (request.priority) summary.priority = checked_priority(*request.priority, policy.dialect);
  if (!summary.parent.empty()) summary.parent = checked_parent(project, transaction, summary.parent).text();
  summary.blockers.clear();
  for (const std::string& typed : request.draft.summary.blockers) {
    const Id blocker = transaction.resolve(typed, "blocker");
    if (ticket::includes(summary.blockers, blocker.text()))
      throw invalid("duplicate blocker: " + blocker.text());
    summary.blockers.push_back(blocker.text());
  }
  if (summary.assignee.empty() && !request.unassigned && policy.assigns_git_user)
    summary.assignee = project.user_name();
  NewIds ids(project, transaction);
  const NewIds::Made made = request.id ? NewIds::Made{checked_id(*request.id), now()} : ids.unused();
  Id id = made.id;
  summary.created = ticket::time_text(made.time);
  if (request.id && ids.rival_of(id)) throw id_taken(id);
  // Merges tell two tickets that began under one ID by when they were created.
  if (const auto former = request.id ? free_former_id(project, transaction, id) : std::nullopt;
      former && former->details().created == summary.created)
    summary.created = ticket::time_text(now() + std::chrono::seconds(1));
  std::vector<Id> links;
  links.reserve(request.links.size());
  for (const std::string& typed : request.links) links.push_back(transaction.resolve(typed, "linked ticket"));
  transaction.create(id, ticket::render(id, draft));
  if (const UpdateRequest more{request.set}; !more.set.empty()) {
    check_update(more);
    update(project, transaction, id, more);
  }
  for (const Id& other : links) link_all(transaction, {id, other});
  if (!summary.parent.empty() && !summary.blockers.empty()) project.note_new_relation(id);
  return id;
}

}  // namespace tk::workflow
