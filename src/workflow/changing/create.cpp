#include "tk/workflow/changing/create.hpp"

#include "tk/os/environment.hpp"
#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/text/sequence.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/rename.hpp"
#include "tk/workflow/changing/update.hpp"
#include "tk/workflow/changing/values.hpp"

namespace tk::workflow {
namespace {

// Windows can't check out a file of such a name, whatever follows a dot in it.
bool is_device_name(std::string_view name) {
  const std::string stem = ticket::lowered(name.substr(0, name.find('.')));
  const bool is_port = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                       ticket::is_digit(stem.back());
  return is_port || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

std::string folded(std::string_view name) {
  std::string result;
  ticket::fold_case(name, result);
  return result;
}

}  // namespace

Id checked_id(const std::string& name) {
  const bool is_safe = ticket::is_well_formed_id(name) && !name.starts_with('-') && !name.ends_with('.') &&
                       !name.ends_with(ticket::extension) && store::usable_argument(name) &&
                       !is_device_name(name);
  if (is_safe) return Id(name);
  throw invalid(
      "invalid ID: " + name,
      "Use letters, digits, `_`, `-` and `.`, starting with a letter or digit, and leave out `.md`.");
}

Error id_taken(const Id& id) {
  return refused("ID is already taken, in this or another letter case: " + id.text());
}

// Worktrees take turns at the microseconds, so that no two can make the same ID.
ticket::Time NewIds::next_time() {
  if (!slot_) slot_ = project_.id_slot();
  const ticket::Time earliest = std::max(now(), last_time_ + std::chrono::microseconds(1));
  const std::int64_t wait =
      (slot_->index + slot_->count - earliest.time_since_epoch().count() % slot_->count) % slot_->count;
  return last_time_ = earliest + std::chrono::microseconds(wait);
}

NewIds::Made NewIds::unused(std::optional<ticket::Time> created) {
  if (!project_.policy().random_ids && project_.location().config.id_prefix.empty()) {
    Id id = ticket::time_ordered_id(next_time());
    while (transaction_.is_taken(id)) id = ticket::time_ordered_id(next_time());
    return {id, last_time_};
  }

  constexpr int most_tries = 100'000;
  // Clones whose clocks are coarse, or that import plans at once, must not tread in each other's steps.
  constexpr std::uint64_t longest_step = 40;
  const std::string prefix = project_.id_prefix();
  for (int tries = 0; tries < most_tries; ++tries) {
    const std::chrono::microseconds step(1 + os::random_number() % longest_step);
    last_time_ = std::max(now(), last_time_) + step;
    fraction_ = (fraction_ + step) % std::chrono::seconds(1);
    const ticket::Time time =
        created ? std::chrono::floor<std::chrono::seconds>(*created) + fraction_ : last_time_;
    if (const auto id = ticket::generated_id(prefix, time); id && !transaction_.is_taken(*id))
      return {*id, time};
  }
  throw refused("no unused ID is left", "Set another id_prefix in the config.");
}

std::optional<std::string> NewIds::rival_of(const Id& id) {
  if (transaction_.is_taken(id)) return id.text();
  const auto named = [&](const Snapshot& snapshot) { return snapshot.find_by_name(id.text()); };
  if (const auto row = transaction_.query(Need::names, named)) return std::string(row->id);
  if (!names_) {
    names_.emplace();
    for (const std::string& name :
         project_.store().query(Need::names, [](const Snapshot& snapshot) { return snapshot.file_names(); }))
      names_->emplace(folded(name), name);
  }
  const auto [known, is_new] = names_->emplace(folded(id.text()), id.text());
  return is_new ? std::nullopt : std::optional(known->second);
}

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

  NewIds ids(project, transaction);
  const NewIds::Made made = request.id ? NewIds::Made{checked_id(*request.id), now()} : ids.unused();
  Id id = made.id;
  summary.created = ticket::time_text(made.time);
  if (request.id && ids.rival_of(id)) throw id_taken(id);
  // Merges tell two tickets that began under one ID by when they were created.
  if (const auto former = request.id ? free_former_id(project, transaction, id) : std::nullopt;
      former && ticket::is_same_creation(former->details().created, summary.created))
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
