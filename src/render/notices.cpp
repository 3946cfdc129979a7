#include "tk/render/notices.hpp"

#include <algorithm>
#include <array>

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

using workflow::Notice;

struct NoticeWording {
  Notice::Kind kind;
  /// `{0}` to `{2}` are the facts. `{word}` is the ID as a shell takes it, and `{s}` makes `{count}` plural.
  std::string_view pattern;
};

constexpr auto notice_wordings = std::to_array<NoticeWording>({

    {Notice::Kind::loose_ends, "note: {id} still has {0}"},
    {Notice::Kind::stranded,
     "note: {id} waits for no ticket now, but its status is {0}. `{1}` lets it be ready."},
    {Notice::Kind::still_deferred, "note: {id} is still {0}. `tk update {word} --unset defer` ends that."},
    {Notice::Kind::deferred_by_parent, "note: {id} is still {0}, by way of its parent"},
    {Notice::Kind::deferred_past_due, "note: {id} is deferred until {0}, but due {1}"},
    {Notice::Kind::relative_date,
     "note: `{0}: {1}` is kept as text, which lists ignore. `tk update ID --{0} {1}` stores a date."},
    {Notice::Kind::deadlock,
     "warning: {id} can never finish: its blocker {0} waits for it, by way of a parent or child\n  fix: {1}"},
    {Notice::Kind::box_ticked, "ticked box {0} of {id}: {1}"},
    {Notice::Kind::box_cleared, "cleared box {0} of {id}: {1}"},
    {Notice::Kind::body_only, "note: only the body was taken, and not the frontmatter's {0}"},
    {Notice::Kind::new_type, "note: {0} is a new type here.{1}"},
    {Notice::Kind::twin,
     "note: {0} has the same title. If it is the same work: tk close {word} --duplicate-of {1}"},
    {Notice::Kind::names_missing, "note: {id} now names what is no ticket: {0}. `tk check` says more."},
    {Notice::Kind::original_finished, "note: {id} is finished too"},
    {Notice::Kind::blockers_moved, "note: {0} now {1} for {id}"},
    {Notice::Kind::joined, "note: {0} and {id} were one ticket, and are joined{1}"},
    {Notice::Kind::half_taken, "note: passing over {id}, which is one ticket with {0}. `{1}` joins them."},
    {Notice::Kind::former_id_reused,
     "note: {id} was once the ID of {0}. A reference to {id} that comes from another branch will not lead "
     "there."},
    {Notice::Kind::invalid_referrer, "note: {0} is invalid, so it still names {id}"},
    {Notice::Kind::blocker_kept, "note: the blocker {id} was kept. {0}"},
    {Notice::Kind::reassigned, "note: {id} was assigned to {0}"},
    {Notice::Kind::stray_copy, "note: passing over {id}, which looks like a copy of {0}"},
    {Notice::Kind::dialect_changed,
     R"(note: most tickets are now {0}, and so is this directory{2}. "dialect": "{1}" in .tk.json would keep it as it was.)"},
    {Notice::Kind::read_outside,
     "note: reading {0}, which is outside this git work tree; `tk setup` gives it tickets of its own"},
    {Notice::Kind::wrote_outside, "note: wrote to {0}, which is outside this git work tree"},
    {Notice::Kind::made_below_top, "note: made {0} below the top of the work tree, {1}"},
    {Notice::Kind::sparse, "note: this sparse checkout leaves out the tickets in {0}. `{1}` brings them in."},
    {Notice::Kind::held, "note: {id} is already {0}"},
    {Notice::Kind::held_in_worktree, "note: {id} is {0}, and only a change there frees it"},
    {Notice::Kind::took_over, "note: took {id} over from {0}: it was {1}, with no sign of work since {2}"},
    {Notice::Kind::deferred_elsewhere,
     "note: {id} is deferred until {0} in worktree {1}, whose copy may say why"},
    {Notice::Kind::changed_on_trunk, "note: {id} has changed on {0} in a commit that you lack"},
    {Notice::Kind::released_elsewhere, "note: {id} is not here, so it gets no reason or date"},
    {Notice::Kind::unseen_workspaces,
     "note: tk cannot see the other workspaces of jj, so one of them may have this ticket too"},
    {Notice::Kind::unseen_branches,
     "note: this clone does not fetch every branch, so it cannot see work on the others; `{0}` would"},
    {Notice::Kind::unfetched_holds,
     "note: this partial clone has not fetched all the work on other branches; `tk holds` does"},
    {Notice::Kind::changed_elsewhere, "note: {id} is only in {0}, and was changed there"},
    {Notice::Kind::unknown_closings,
     "note: this shallow clone cannot tell when {count} ticket{s} {0} closed; `git fetch --unshallow` would"},
    {Notice::Kind::unknown_updates,
     "note: for {count} ticket{s}, updated is only where this shallow clone begins; `git fetch --unshallow` "
     "would tell"},
    {Notice::Kind::commits_left_out, "note: commits are left out: {0}"},
    {Notice::Kind::git_unchecked, "warning: only the files were checked, and not how git keeps them: {0}"},
    {Notice::Kind::no_repository, "note: this is no git repository, so only tickets were searched"},
    {Notice::Kind::only_archived, "note: only archived tickets match ({count}); --archived lists them"},
});
static_assert(std::all_of(notice_wordings.begin(), notice_wordings.end(), [](const NoticeWording& one) {
  return static_cast<std::ptrdiff_t>(one.kind) == &one - notice_wordings.data();
}));

std::string after_lead(std::string_view lead, const std::string& text) {
  return text.empty() ? "" : std::string(lead) + text;
}

std::string joined_unless_empty(std::vector<std::string> parts, std::string_view separator) {
  std::erase(parts, "");
  return ticket::join(parts, separator);
}

std::string loose_ends_in(const Notice& notice) {
  const std::vector<std::string>& facts = notice.facts;
  const std::string boxes = text_of("{} of {} boxes unticked: ", notice.count, facts.at(3));
  return joined_unless_empty({after_lead("open children: ", facts[0]),
                              after_lead("open blockers: ", facts[1]), after_lead(boxes, facts[2])},
                             "; and ");
}

// The facts as its pattern wants them.
std::array<std::string, 3> phrases_for(const Notice& notice) {
  std::array<std::string, 3> facts;
  std::copy_n(notice.facts.begin(), std::min(facts.size(), notice.facts.size()), facts.begin());
  switch (notice.kind) {
    case Notice::Kind::loose_ends:
      return {loose_ends_in(notice)};
    case Notice::Kind::still_deferred:
    case Notice::Kind::deferred_by_parent:
      return {deferral_words(facts[0])};
    case Notice::Kind::deferred_past_due:
      return {workflow::calendar().for_reader(facts[0]), workflow::calendar().for_reader(facts[1])};
    case Notice::Kind::new_type:
      return {facts[0], facts[1].empty() ? "" : text_of(" Did you mean {}?", facts[1])};
    case Notice::Kind::joined:
      return {facts[0], notice.count > 0 ? ". Its last note has the lines that gave way." : ""};
    case Notice::Kind::twin:
      return {facts[0], ticket::shell_word(facts[0])};
    case Notice::Kind::blockers_moved:
      return {facts[0], notice.count == 1 ? "waits" : "wait"};
    case Notice::Kind::dialect_changed:
      return {facts[0], facts[1], after_lead(", with the workflow rules ", facts[2])};
    case Notice::Kind::took_over:
      return {facts[0].empty() ? "someone" : facts[0], facts[1], facts[2]};
    case Notice::Kind::unknown_closings:
      return {notice.count == 1 ? "was" : "were"};
    default:
      return facts;
  }
}

std::string_view trouble_with_parent(workflow::Obstacle::Kind kind) {
  if (kind == workflow::Obstacle::Kind::unstarted_parent) return "is not started";
  return kind == workflow::Obstacle::Kind::missing_parent ? "is missing" : "or its ancestor is blocked";
}

}  // namespace

std::string in_words(const Notice& notice) {
  const std::array<std::string, 3> phrases = phrases_for(notice);
  const std::string quoted = ticket::shell_word(notice.id);
  const std::string_view ending = notice.count == 1 ? "" : "s";
  const auto id = fmt::arg("id", notice.id);
  const auto word = fmt::arg("word", quoted);
  const auto count = fmt::arg("count", notice.count);
  const auto plural = fmt::arg("s", ending);
  const std::string text =
      render_format(notice_wordings.at(static_cast<std::size_t>(notice.kind)).pattern,
                    fmt::make_format_args(phrases[0], phrases[1], phrases[2], id, word, count, plural));
  return notice.project.empty() ? text : text_of("{}: {}", notice.project, text);
}

std::string other_obstacles(const workflow::Waits& waits) {
  const std::string parent =
      waits.parent.empty() ? ""
                           : text_of("parent {} {}", waits.parent, trouble_with_parent(waits.parent_trouble));
  const std::string date =
      waits.date.empty() ? "" : "deferred until " + workflow::calendar().for_reader(waits.date);
  return joined_unless_empty({parent, date, awaited_merges(waits.to_merge)}, "; ");
}

std::string in_words(const workflow::Waits& waits) {
  return joined_unless_empty(
      {after_lead("waits for ", ticket::join(waits.blockers, ", ")), other_obstacles(waits)}, "; ");
}

std::string in_words(const store::UnmergedWork& work) {
  return joined_unless_empty(
      {(work.id_here.empty() ? "unmerged, only in " : "unmerged in ") + ticket::join(work.places, ", "),
       after_lead("deleted in ", ticket::join(work.deleted_in, ", ")),
       after_lead("conflict: ", ticket::join(work.conflicts, ", "))},
      "; ");
}

std::string awaited_merges(const std::vector<std::string>& places) {
  return after_lead("waiting for a merge of ", ticket::join(places, ", "));
}

std::string deferral_words(std::string_view date) {
  const ticket::Calendar calendar = workflow::calendar();
  return date.empty() ? "" : "deferred until " + calendar.day_of(calendar.period_of(date)->begin);
}

}  // namespace tk::render
