#include "tk/git/changes.hpp"

#include "tk/git/run.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::git {

// `:MODE MODE HASH HASH STATUS`
FileChange read_raw_change(std::string_view head, std::string path) {
  const std::vector<std::string> words = ticket::split(head.substr(1), ' ');
  const auto hash_of = [&](std::size_t side) {
    // A symlink's content is a path, and a submodule's is not here.
    const bool is_file =
        words.at(side).starts_with("100") && words.at(side + 2).find_first_not_of('0') != std::string::npos;
    return is_file ? words[side + 2] : "";
  };
  return {std::move(path), hash_of(0), hash_of(1)};
}

Object commit_named(Objects& objects, std::string_view revision) {
  auto commit = objects.commit(revision);
  if (!commit)
    throw invalid(text_of("bad revision: {}", revision), "It names no commit that this clone has.");
  return std::move(*commit);
}

std::vector<FileChange> changes_in(Objects& objects, const Range& range) {
  const Checkout& checkout = objects.checkout();
  const std::string place = checkout.prefix.empty() ? "." : checkout.prefix;
  const std::string from = range.from ? *range.from : objects.empty_tree();
  objects.promisor().need_trees({range.from.value_or(""), range.to.value_or("")});
  std::optional<Git> untracked;
  if (!range.to && !range.is_staged)
    untracked.emplace(checkout, os::CommandLine{"ls-files", "-z", "--others", "--", place});
  os::CommandLine arguments{"diff-index", "-z", from, "--", place};
  if (range.is_staged) arguments.insert(arguments.begin() + 1, "--cached");
  if (range.to) arguments = {"diff-tree", "-r", "-z", from, *range.to, "--", place};

  std::vector<FileChange> changes;
  Git diff(checkout, std::move(arguments));
  while (const auto head = diff.take_until('\0')) {
    changes.push_back(read_raw_change(*head, diff.take_until('\0').value_or("")));
    if (!range.to) changes.back().after.clear();
  }
  diff.succeed();
  if (!untracked) return changes;
  while (auto path = untracked->take_until('\0')) changes.push_back({std::move(*path), {}, {}});
  untracked->succeed();
  return changes;
}

}  // namespace tk::git
