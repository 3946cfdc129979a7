#include "tk/git/merge_base.hpp"

#include <set>

#include "tk/ticket/text.hpp"

namespace tk::git {

std::optional<std::string> merge_base(Objects& objects, const std::string& one, const std::string& other) {
  const auto first = objects.get(one);
  const auto second = objects.get(other);
  if (!first || !second) return std::nullopt;
  if (first->hash == second->hash) return first->hash;
  return answer(objects.checkout(), {"merge-base", first->hash, second->hash});
}

std::map<std::string, std::string> plain_merge_bases(Objects& objects, const std::string& from,
                                                     const std::vector<std::string>& revisions) {
  const auto head = objects.get(from);
  if (!head) return {};
  std::map<std::string, std::string> tips;
  os::CommandLine arguments{"rev-list", "--parents", '^' + head->hash};
  for (const std::string& revision : revisions) {
    if (const auto tip = objects.get(revision)) arguments.push_back(tips[revision] = tip->hash);
  }
  arguments.emplace_back("--");
  const auto listed = answer(objects.checkout(), std::move(arguments));
  if (!listed) return {};
  // Each commit that HEAD lacks, and its parents.
  std::map<std::string, std::vector<std::string>> unshared;
  for (const std::string& line : ticket::split(*listed, '\n')) {
    const std::vector<std::string> hashes = ticket::split(line, ' ');
    unshared[hashes.front()].assign(hashes.begin() + 1, hashes.end());
  }
  std::map<std::string, std::string> bases;
  for (const auto& [revision, tip] : tips) {
    std::set<std::string> seen{tip};
    std::vector<std::string> shared;
    for (std::vector<std::string> waiting{tip}; !waiting.empty();) {
      const auto commit = unshared.find(waiting.back());
      if (commit == unshared.end()) shared.push_back(waiting.back());
      waiting.pop_back();
      if (commit == unshared.end()) continue;
      for (const std::string& parent : commit->second) {
        if (seen.insert(parent).second) waiting.push_back(parent);
      }
    }
    if (shared.size() == 1) bases[revision] = shared.front();
  }
  return bases;
}

}  // namespace tk::git
