#include "tk/git/ancestry.hpp"

#include <algorithm>
#include <map>

#include "tk/ticket/text.hpp"

namespace tk::git {

Ancestry::Ancestry(const Checkout& checkout, const std::vector<std::string>& revisions) {
  Git git(checkout, {"rev-list", "--date-order", "--parents", "--stdin"});
  git.send(ticket::join(revisions, "\n") + '\n');
  const std::string listed = git.succeed();
  const auto node_for = [&](std::string_view hash) {
    const auto [known, is_new] = nodes_.emplace(hash, static_cast<Node>(hashes_.size()));
    if (is_new) hashes_.emplace_back(hash);
    return known->second;
  };
  for (ticket::Lines lines(listed); lines.next(); ++listed_)
    node_for(lines.line().substr(0, lines.line().find(' ')));
  for (ticket::Lines lines(listed); lines.next();) {
    const std::vector<std::string> hashes = ticket::split(lines.line(), ' ');
    std::vector<Node>& parents = parents_.emplace_back();
    for (std::size_t at = 1; at < hashes.size(); ++at) parents.push_back(node_for(hashes[at]));
  }
  parents_.resize(hashes_.size());
}

std::optional<Ancestry::Node> Ancestry::find(const std::string& hash) const {
  const auto known = nodes_.find(hash);
  return known == nodes_.end() ? std::nullopt : std::optional(known->second);
}

std::vector<bool> Ancestry::descendants_of(const std::string& hash) const {
  std::vector<bool> descends(hashes_.size());
  const auto origin = find(hash);
  if (!origin) return descends;
  descends[*origin] = true;
  for (Node node = *origin; node-- > 0;)
    descends[node] = std::any_of(parents_[node].begin(), parents_[node].end(),
                                 [&](Node parent) { return static_cast<bool>(descends[parent]); });
  return descends;
}

// Each is reached from one side, the other or both. A commit's turn comes after all its children's.
std::optional<Ancestry::Node> Ancestry::merge_base(Node one, Node other) const {
  std::map<Node, unsigned> reached{{one, 1}};
  for (reached[other] |= 2U; !reached.empty(); reached.erase(reached.begin())) {
    const auto [node, sides] = *reached.begin();
    if (sides == 3) return node;
    for (const Node parent : parents_[node]) reached[parent] |= sides;
  }
  return std::nullopt;
}

}  // namespace tk::git
