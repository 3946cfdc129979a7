#include "tk/history/merge_sides.hpp"

#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::history {
namespace {

struct Candidate {
  enum class Kind : std::uint8_t { merge, pick, revert };
  Kind kind;
  std::string revision;
  std::string onto = "HEAD";
};

// The lines of one of the files in which git keeps the state of an operation.
std::vector<std::string> state_in(const git::Checkout& checkout, const std::string& name) {
  const std::string path = checkout.own + '/' + name;
  return os::status_of_path(path) ? ticket::split(os::read_file(path), '\n') : std::vector<std::string>();
}

std::vector<Candidate> noted_candidates(const git::Checkout& checkout) {
  using Kind = Candidate::Kind;
  std::vector<Candidate> candidates;
  // `git merge` exports these for its strategies, and writes the file only once it has stopped.
  constexpr std::string_view lead = "GITHEAD_";
  for (const std::string& name : os::variable_names()) {
    if (name.starts_with(lead)) candidates.push_back({Kind::merge, name.substr(lead.size())});
  }
  for (const std::string& hash : state_in(checkout, "MERGE_HEAD")) candidates.push_back({Kind::merge, hash});
  // A squash is noted only in its message, which lists the newest commit first.
  if (const auto lines = state_in(checkout, "SQUASH_MSG");
      lines.size() > 1 && lines[1].starts_with("commit "))
    candidates.push_back({Kind::merge, ticket::split(lines[1], ' ').at(1)});

  for (const std::string folder : {"rebase-merge/", "rebase-apply/"}) {
    const std::vector<std::string> onto = state_in(checkout, folder + "onto");
    if (onto.empty()) continue;
    for (const std::string& hash : state_in(checkout, folder + "original-commit"))
      candidates.push_back({Kind::pick, hash, onto.front()});
    const std::vector<std::string> done = state_in(checkout, folder + "done");
    if (const auto words = ticket::split(done.empty() ? "" : done.back(), ' '); words.size() > 1)
      candidates.push_back({Kind::pick, words[1], onto.front()});
  }
  for (const char* name : {"rebase-merge/autostash", "rebase-apply/autostash"}) {
    for (const std::string& hash : state_in(checkout, name)) candidates.push_back({Kind::pick, hash});
  }
  // These are refs, which need not be files.
  candidates.insert(
      candidates.end(),
      {{Kind::pick, "CHERRY_PICK_HEAD"}, {Kind::pick, "MERGE_AUTOSTASH"}, {Kind::revert, "REVERT_HEAD"}});
  return candidates;
}

std::optional<MergeSides> sides_of(History& history, const Candidate& candidate) {
  git::Objects& objects = history.objects();
  const auto ours = objects.commit("HEAD");
  const auto onto = objects.commit(candidate.onto);
  const auto theirs = objects.commit(candidate.revision);
  if (!ours || !onto || !theirs) return std::nullopt;

  MergeSides sides{{"", ours->hash, theirs->hash}, onto->hash, candidate.kind != Candidate::Kind::merge};
  if (!sides.is_pick) {
    Graph& graph = history.graph();
    if (const Commit* base =
            graph.merge_base(graph.commit(ours->hash), std::array{&graph.commit(theirs->hash)}))
      sides.commits.base = base->hash;
    return sides;
  }
  sides.commits.base = objects.commit(theirs->hash + '^').value_or(git::Object{}).hash;
  if (candidate.kind == Candidate::Kind::revert) std::swap(sides.commits.base, sides.commits.theirs);
  return sides.commits.theirs.empty() ? std::nullopt : std::optional(sides);
}

}  // namespace

std::optional<MergeSides> find_merge_sides(History& history, const std::vector<std::string>& ids,
                                           const std::function<bool(const MergeSides&)>& fits) {
  const git::Checkout& checkout = history.checkout();
  for (const Candidate& candidate : noted_candidates(checkout)) {
    if (auto sides = sides_of(history, candidate); sides && fits(*sides)) return sides;
  }

  // A cherry-pick that has not stopped leaves no note, nor does a stash, and older stashes are only in a
  // reflog.
  if (!history.head()) return std::nullopt;
  std::vector<std::string> paths;
  for (const std::string& id : ids)
    paths.insert(paths.end(), {path_in(checkout, id, false), path_in(checkout, id, true)});
  for (git::CommitList commits(checkout, {"--all", "--reflog", "^HEAD"}, paths);
       const auto commit = commits.next();) {
    auto sides = sides_of(history, {Candidate::Kind::pick, commit->hash});
    if (sides) sides->is_guess = true;
    if (sides && fits(*sides)) return sides;
  }
  return std::nullopt;
}

ticket::Renames renames_on(History& history, const MergeSides& sides, ticket::Side side) {
  const std::string& base = sides.commits.base;
  const std::string& tip = version_on(side, sides.commits);
  if (base.empty()) return {};
  const std::vector<Step> steps = history.tickets_over_each({{base, tip}}).front();
  ticket::Renames renames = renames_among(steps);

  // Where the two ends cannot tell, the commits between them may: one changed the title, and another the ID.
  Walk::Ids lost;
  Walk::Ids unclaimed;
  for (const Step& step : steps) {
    const Copy& before = step.before.front();
    if (before && (!step.after || step.is_doubtful)) lost.insert(before.id);
    if (step.after && (!before || step.is_doubtful)) unclaimed.insert(step.after.id);
  }
  if (lost.empty() || unclaimed.empty()) return renames;
  for (const auto& [old, id] : later_ids(history, {tip, base}, lost, Doubt::refuse)) {
    if (unclaimed.erase(id) > 0) renames.emplace(old, id);
  }
  return renames;
}

StagesById stages_entered(History& history, const MergeSides& sides, ticket::Side side,
                          const Walk::Ids& ids) {
  if (side == ticket::Side::ours) return stages_entered(history, {sides.onto, sides.commits.theirs}, ids);
  return sides.is_pick ? StagesById() : stages_entered(history, {sides.commits.theirs, sides.onto}, ids);
}

}  // namespace tk::history
