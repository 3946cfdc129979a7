#include "tk/git/merge_base.hpp"

#include <set>

#include "tk/git/ancestry.hpp"

namespace tk::git {
namespace {

using Node = Ancestry::Node;

// The first commits on each way down from `tip` that are `shared`, latest first. Those passed are marked in
// `seen`.
std::set<Node> first_shared(const Ancestry& ancestry, Node tip, const std::set<Node>& shared,
                            std::set<Node>& seen) {
  std::set<Node> found;
  for (std::vector<Node> waiting{tip}; !waiting.empty();) {
    const Node node = waiting.back();
    waiting.pop_back();
    if (node >= ancestry.size() || shared.contains(node)) {
      found.insert(node);
    } else if (seen.insert(node).second) {
      waiting.insert(waiting.end(), ancestry.parents(node).begin(), ancestry.parents(node).end());
    }
  }
  return found;
}

}  // namespace

std::map<std::string, std::string> fork_points(const Checkout& checkout, const std::string& head,
                                               const std::string& trunk,
                                               const std::vector<std::string>& tips) {
  std::map<std::string, std::string> points;
  std::vector<std::string> all = tips;
  if (!trunk.empty()) all.insert(all.begin(), trunk);
  if (std::all_of(all.begin(), all.end(), [&](const std::string& tip) { return tip == head; })) {
    for (const std::string& tip : all) points[tip] = tip;
    return points;
  }
  std::vector<std::string> revisions = all;
  revisions.push_back('^' + head);
  const Ancestry unmerged(checkout, revisions);

  std::set<Node> on_trunk;
  // A branch that has merged `head` several times meets it in several places, whose order takes another walk.
  std::map<std::string, std::set<Node>> undecided;
  std::vector<std::string> rivals;
  for (const std::string& tip : all) {
    // The trunk came first, and need not be done again as a branch.
    if (tip == trunk && &tip != all.data()) continue;
    const auto node = unmerged.find(tip);
    // `head` has all of it.
    if (!node) points[tip] = tip;
    std::set<Node> seen;
    const std::set<Node> met = node ? first_shared(unmerged, *node, on_trunk, seen) : std::set<Node>();
    if (tip == trunk) on_trunk = std::move(seen);
    if (met.empty()) continue;
    points[tip] = unmerged.hash(*met.begin());
    if (met.size() == 1 || *met.begin() < unmerged.size()) continue;
    for (const Node one : met) rivals.push_back(unmerged.hash(one));
    undecided[tip] = met;
  }
  if (rivals.empty()) return points;
  const Ancestry older(checkout, rivals);
  for (const auto& [tip, met] : undecided) {
    const auto is_later = [&](Node a, Node b) {
      return older.find(unmerged.hash(a)) < older.find(unmerged.hash(b));
    };
    points[tip] = unmerged.hash(*std::min_element(met.begin(), met.end(), is_later));
  }
  return points;
}

}  // namespace tk::git
