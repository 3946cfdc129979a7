#include "tk/history/forks.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "tk/ticket/text/sequence.hpp"

namespace tk::history {
namespace {

using Commits = std::vector<const Commit*>;

/// For each commit, the first of the tips that has it. One that was not met is the first's.
class Owners {
 public:
  /// A null tip is passed over.
  Owners(Graph& graph, const Commits& tips) {
    for (std::size_t at = 0; at < tips.size(); ++at) {
      if (tips[at] != nullptr) reach(*tips[at], at);
    }
    // As git does, it goes a little further than true clocks would need.
    constexpr int slack = 32;
    std::uint32_t oldest = UINT32_MAX;
    for (int left = slack; !waiting_.empty() && left > 0;) {
      const auto [commit, owner] = waiting_.extract(waiting_.begin()).mapped();
      if (owner > 0) {
        --others_waiting_;
        oldest = std::min(oldest, commit->committed);
      }
      for (const std::string_view parent : commit->parents) reach(graph.commit(parent), of(*commit));
      left = others_waiting_ == 0 && commit->committed < oldest ? left - 1 : slack;
    }
  }

  [[nodiscard]] std::size_t of(const Commit& commit) const {
    const auto found = owners_.find(&commit);
    return found == owners_.end() ? 0 : found->second;
  }

  /// The parents of all that are not the first's.
  [[nodiscard]] std::unordered_set<std::string_view> parents() const {
    std::unordered_set<std::string_view> all;
    for (const auto& [commit, owner] : owners_) {
      if (owner > 0) all.insert(commit->parents.begin(), cache::Words::end());
    }
    return all;
  }

 private:
  void reach(const Commit& commit, std::size_t owner) {
    const auto [known, is_new] = owners_.try_emplace(&commit, owner);
    if (!is_new && known->second <= owner) return;
    known->second = owner;
    waiting_.emplace(commit.committed, std::pair(&commit, owner));
    if (owner > 0) ++others_waiting_;
  }

  std::unordered_map<const Commit*, std::size_t> owners_;
  std::multimap<std::uint32_t, std::pair<const Commit*, std::size_t>, std::greater<>> waiting_;
  std::size_t others_waiting_ = 0;
};

// The latest commits below `tip` that an owner before `first` has. Those above them go to `above`.
std::vector<std::string> bases_below(Graph& graph, const Owners& owners, const Commit& tip, std::size_t first,
                                     Order::Hashes& above) {
  Commits edge;
  for (Commits left{&tip}; !left.empty();) {
    const Commit& commit = *left.back();
    left.pop_back();
    if (owners.of(commit) < first) {
      if (!ticket::includes(edge, &commit)) edge.push_back(&commit);
    } else if (above.emplace(commit.hash).second) {
      for (const std::string_view parent : commit.parents) left.push_back(&graph.commit(parent));
    }
  }
  std::vector<std::string> bases;
  for (const Commit* one : edge) {
    const auto is_later = [&](const Commit* other) {
      return other != one && graph.is_ancestor(*one, *other);
    };
    if (std::none_of(edge.begin(), edge.end(), is_later)) bases.emplace_back(one->hash);
  }
  return bases;
}

}  // namespace

std::vector<Fork> forks_of(Graph& graph, const std::vector<std::string>& tips, std::size_t trunks) {
  std::vector<Fork> forks(tips.size());
  if (std::all_of(tips.begin(), tips.end(), [&](const std::string& tip) { return tip == tips.front(); }))
    return forks;
  graph.expect(tips);
  Commits commits;
  commits.reserve(tips.size());
  for (const std::string& tip : tips) commits.push_back(&graph.commit(tip));

  const std::unordered_set<std::string_view> contained = Owners(graph, commits).parents();
  for (std::size_t at = trunks; at < tips.size(); ++at) {
    if (contained.contains(tips[at])) commits[at] = nullptr;
  }
  const Owners owners(graph, commits);
  for (std::size_t at = 1; at < tips.size(); ++at) {
    if (commits[at] == nullptr || owners.of(*commits[at]) < at) continue;
    Order::Hashes with_shared;
    forks[at].bases_in_turn = bases_below(graph, owners, *commits[at], at, forks[at].commits);
    forks[at].bases = bases_below(graph, owners, *commits[at], std::min(at, trunks), with_shared);
  }
  return forks;
}

}  // namespace tk::history
