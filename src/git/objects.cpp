#include "tk/git/objects.hpp"

#include <set>

#include "tk/git/run.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {

Objects::Objects(const Checkout& checkout) : git_(command_in(checkout, {"cat-file", "--batch"}), {}) {}

std::optional<Object> Objects::get(std::string_view name) {
  request(name);
  return receive();
}

void Objects::request(std::string_view name) {
  // A line break would make two requests of one. An empty line names nothing.
  if (!ticket::has_line_break(name)) git_.send(name);
  git_.send("\n");
}

// An answer is `HASH TYPE SIZE`, the bytes and a line feed; or the name and a word such as `missing`.
std::optional<Object> Objects::receive() {
  const auto head = git_.take_until('\n');
  if (!head) throw failure_of(git_.finish());
  const auto size = ticket::to_number<std::size_t>(std::string_view(*head).substr(head->rfind(' ') + 1));
  if (!size) return std::nullopt;
  Object object{head->substr(0, head->find(' ')), {}};
  for (std::size_t left = *size + 1; left > 0;) {
    auto piece = git_.take(std::min(left, ticket::max_file_size + 1));
    if (!piece) throw failure_of(git_.finish());
    left -= piece->size();
    if (*size <= ticket::max_file_size) object.bytes = std::move(*piece);
  }
  if (!object.bytes.empty()) object.bytes.pop_back();
  return object;
}

std::optional<std::string> merge_base(const Checkout& checkout, Objects& objects, const std::string& one,
                                      const std::string& other) {
  const auto first = objects.get(one);
  const auto second = objects.get(other);
  if (!first || !second) return std::nullopt;
  if (first->hash == second->hash) return first->hash;
  return answer(checkout, {"merge-base", first->hash, second->hash});
}

std::map<std::string, std::string> plain_merge_bases(const Checkout& checkout, Objects& objects,
                                                     const std::vector<std::string>& revisions) {
  const auto head = objects.get("HEAD");
  if (!head) return {};
  std::map<std::string, std::string> tips;
  os::CommandLine arguments{"rev-list", "--parents", '^' + head->hash};
  for (const std::string& revision : revisions) {
    if (const auto tip = objects.get(revision)) arguments.push_back(tips[revision] = tip->hash);
  }
  arguments.emplace_back("--");
  const auto listed = answer(checkout, std::move(arguments));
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
