#include "tk/git/changes.hpp"

#include "tk/git/run.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {
namespace {

std::string commit_named(Objects& objects, std::string_view revision) {
  if (revision.empty()) revision = "HEAD";
  // In two steps, because `:/text` would take the suffix for a part of its text.
  const auto object = objects.get(revision);
  const auto commit = object ? objects.get(object->hash + "^{commit}") : std::nullopt;
  if (!commit) throw invalid(text_of("bad revision: {}", revision), "Name a commit, or give A..B or A...B.");
  return commit->hash;
}

os::CommandLine command_for(const Checkout& checkout, os::CommandLine arguments) {
  arguments.insert(arguments.end(), {"--", checkout.prefix.empty() ? "." : checkout.prefix});
  return command_in(checkout, std::move(arguments));
}

}  // namespace

// `:MODE MODE HASH HASH STATUS`, with one more colon, mode and hash for each further parent.
FileChange read_raw_change(const Checkout& checkout, std::string_view head, std::string_view path) {
  const std::size_t parents = head.find_first_not_of(':');
  const std::vector<std::string> words = ticket::split(head.substr(parents), ' ');
  FileChange change{std::string(path.substr(checkout.prefix.size())), {}, {}};
  for (std::size_t side = 0; side <= parents; ++side) {
    const std::string& hash = words.at(parents + 1 + side);
    // A symlink's content is a path, and a submodule's is not here.
    const bool is_file = words[side].starts_with("100") && hash.find_first_not_of('0') != std::string::npos;
    (side < parents ? change.before.emplace_back() : change.after) = is_file ? hash : "";
  }
  return change;
}

Range range_of(const Checkout& checkout, Objects& objects, std::string_view text) {
  if (text.empty()) {
    const auto head = objects.get("HEAD");
    return {head ? std::optional(head->hash) : std::nullopt, {}};
  }
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return {commit_named(objects, text), {}};
  const bool since_fork = text.substr(dots).starts_with("...");
  Range range{commit_named(objects, text.substr(0, dots)),
              commit_named(objects, text.substr(dots + (since_fork ? 3 : 2)))};
  if (since_fork) range.from = merge_base(checkout, objects, *range.from, *range.to);
  if (!range.from)
    throw invalid(text_of("no common ancestor: {}", text),
                  "A shallow clone may need `git fetch --deepen` first.");
  return range;
}

std::vector<FileChange> changes_in(const Checkout& checkout, const Range& range) {
  std::vector<FileChange> changes;
  std::optional<os::Child> listing;
  if (!range.to)
    listing.emplace(
        command_for(checkout, {"ls-files", "-z", "--others", range.from ? "--others" : "--cached"}),
        os::Child::Pipes{});
  if (range.from) {
    os::Child diff(
        command_for(checkout, range.to ? os::CommandLine{"diff-tree", "-r", "-z", *range.from, *range.to}
                                       : os::CommandLine{"diff-index", "-z", *range.from}),
        {});
    while (const auto head = diff.take_until('\0')) {
      changes.push_back(read_raw_change(checkout, *head, diff.take_until('\0').value_or(checkout.prefix)));
      if (!range.to) changes.back().after.clear();
    }
    finish(diff);
  }
  if (listing) {
    while (const auto path = listing->take_until('\0'))
      changes.push_back({path->substr(checkout.prefix.size()), {""}, {}});
    finish(*listing);
  }
  return changes;
}

}  // namespace tk::git
