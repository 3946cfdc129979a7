#include "tk/store/transaction.hpp"
#include "tk/team/claiming.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/changing/values.hpp"

namespace tk::team {
namespace {

void drop_claims(Holds& holds, const std::vector<const Claim*>& claims, Others others) {
  std::vector<git::Swap> swaps;
  for (const Claim* claim : claims) {
    if (!claim->is_over && !holds.is_ours(*claim) && others == Others::refuse)
      throw refused(text_of("it was {}, in another clone or worktree", claim->hold.text()),
                    "Use --force to release it all the same.");
    swaps.push_back({claim->name, claim->hash, ""});
  }
  holds.drop(std::move(swaps));
}

// Nothing is written to another worktree, so its start stands.
void remark_on_worktrees(GitProject& project, const Row& row) {
  std::vector<Hold> holds;
  if (project.holds() != nullptr && !row.is_finished())
    project.holds()->worktrees().add_holds({&row, 1}, {&holds, 1});
  for (const Hold& hold : holds)
    project.notify({Notice::Kind::held_in_worktree, std::string(row.id), {hold.text()}});
}

std::string hint_for_branch(GitProject& project, const Row& row) {
  const auto hold = project.first_hold(row);
  if (!hold || hold->kind != Hold::Kind::branch) return {};
  return text_of("It is {}, which holds it until it is merged or deleted.", hold->text());
}

// Calls `step` for each that has not been refused, and notes its refusal.
void for_each_left(std::vector<Release>& releases, const std::function<void(Release&)>& step) {
  for (Release& one : releases) {
    try {
      if (!one.refusal) step(one);
    } catch (const Error& error) {
      one.refusal = error;
    }
  }
}

}  // namespace

std::vector<Release> release(GitProject& project, const std::vector<std::string>& typed, Others others,
                             const Handover& handover) {
  Holds* holds = project.remote_name().empty() ? nullptr : project.holds();
  if (holds != nullptr) static_cast<void>(holds->remote());
  const auto lock = holds != nullptr ? std::optional(lock_remote(project)) : std::nullopt;
  if (holds != nullptr) holds->fetch();

  std::vector<Release> releases;
  releases.reserve(typed.size());
  for (const std::string& one : typed) releases.push_back({one});
  std::set<std::string> dropped;
  // The claim goes first, so that a refusal by the remote leaves the ticket as it was.
  for_each_left(releases, [&](Release& one) {
    // A claim may be on a ticket that only another branch has.
    const Claim* named = holds != nullptr ? holds->claim_on(one.id) : nullptr;
    std::vector<const Claim*> claims{named};
    if (named == nullptr || project.store().query(Need::names, [&](const Snapshot& snapshot) {
          return snapshot.find_valid(one.id);
        })) {
      const bool is_first = &one == releases.data();
      const store::TicketFile file = project.store().read(
          one.id, is_first ? store::for_writing : store::for_writing_after(releases.front().id));
      one.id = file.row.id;
      claims = holds != nullptr ? holds->claims_on(file.row) : std::vector<const Claim*>();
    }
    if (claims.empty() || dropped.contains(one.id)) return;
    drop_claims(*holds, claims, others);
    dropped.insert(one.id);
  });
  project.transact([&](Transaction& transaction) {
    for_each_left(releases, [&](Release& one) {
      const Id id(one.id);
      if (dropped.contains(one.id) && !transaction.read(id).exists()) {
        if (!handover.reason.empty() || !handover.defer.empty())
          project.notify({Notice::Kind::released_elsewhere, one.id});
        return;
      }
      const Row row = transaction.get(id);
      remark_on_worktrees(project, row);
      if (row.stage() == ticket::Stage::in_progress) {
        transaction.all_or_nothing(
            [&] { workflow::set_status(project, transaction, id, {}, workflow::Rules::skip); });
      } else if (!dropped.contains(one.id)) {
        throw refused(
            text_of("ticket is neither started nor claimed (current status: {})", row.brief().status),
            hint_for_branch(project, row));
      }
      transaction.edit(id, [&](ticket::Editor& editor) {
        if (!handover.reason.empty()) editor.add_note(std::string(handover_lead) + handover.reason, now());
        if (!handover.defer.empty()) editor.set(ticket::Key::defer, handover.defer);
      });
      if (!handover.defer.empty()) workflow::remark_on_dates(project, transaction.get(id));
      transaction.mention(id);
    });
  });
  return releases;
}

}  // namespace tk::team
