#include "tk/git/commits.hpp"

#include <map>

#include "tk/os/directory.hpp"
#include "tk/store/source.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::git {
namespace {

os::CommandLine diff_command(const Checkout& checkout, const std::vector<std::string>& ids) {
  os::CommandLine arguments{"diff-tree",
                            "--stdin",
                            "--always",
                            "--root",
                            "-r",
                            "-z",
                            "--no-abbrev",
                            "--encoding=UTF-8",
                            "--format=%H%x00%aN%x00%at%x00%s%x00%B",
                            "--"};
  // Git tries every name on every file, so for many it is quicker to be told of all.
  const bool is_few = !ids.empty() && ids.size() <= 16;
  for (const std::string& id : is_few ? ids : std::vector<std::string>()) {
    arguments.push_back(text_of("{}{}{}", checkout.prefix, id, ticket::extension));
    arguments.push_back(text_of("{}{}/{}{}", checkout.prefix, store::archive_name, id, ticket::extension));
  }
  if (!is_few && !checkout.prefix.empty()) arguments.push_back(checkout.prefix);
  return arguments;
}

}  // namespace

// Given a line `COMMIT OTHER`, git compares the two as if the second were the parent of the first.
Commits::Commits(const Checkout& checkout, const std::vector<std::string>& revisions,
                 const std::vector<std::string>& ids, Bases bases)
    : diff_(checkout, diff_command(checkout, ids)), ancestry_(checkout, revisions) {
  for (Ancestry::Node node = 0; node < ancestry_.size(); ++node) {
    std::vector<Ancestry::Node> others = ancestry_.parents(node);
    if (const auto base = bases == Bases::find && others.size() == 2
                              ? ancestry_.merge_base(others[0], others[1])
                              : std::nullopt) {
      others.push_back(*base);
      with_base_.insert(node);
    }
    if (others.empty()) diff_.send(ancestry_.hash(node) + '\n');
    for (const Ancestry::Node other : others)
      diff_.send(text_of("{} {}\n", ancestry_.hash(node), ancestry_.hash(other)));
  }
  diff_.end_input();
  if (const std::string path = checkout.common + "/shallow"; os::status_of_path(path)) {
    for (std::string& hash : ticket::split(os::read_file(path), '\n')) shallow_.insert(std::move(hash));
  }
}

std::string Commits::take() {
  auto field = diff_.take_until('\0');
  if (!field) throw failure_of(diff_.finish());
  return std::move(*field);
}

std::vector<FileChange> Commits::read_comparison(Commit& commit) {
  if (!std::exchange(has_read_hash_, false)) take();
  commit.author = ticket::to_utf8(take());
  commit.time = ticket::Time(std::chrono::seconds(ticket::to_number<std::uint32_t>(take()).value_or(0)));
  commit.subject = ticket::to_utf8(take());
  commit.message = ticket::to_utf8(take());
  std::vector<FileChange> files;
  while (const auto field = diff_.take_until('\0')) {
    const std::string_view head = ticket::trim_start(*field);
    if (head.starts_with(':')) {
      files.push_back(read_raw_change(head, take()));
    } else if (!head.empty()) {
      has_read_hash_ = true;
      return files;
    }
  }
  if (const os::ChildResult result = diff_.finish(); result.exit_code != 0 || next_ < ancestry_.size())
    throw failure_of(result);
  return files;
}

std::optional<Commit> Commits::next() {
  if (next_ == ancestry_.size()) return std::nullopt;
  const Ancestry::Node node = next_++;
  Commit commit;
  commit.hash = ancestry_.hash(node);
  commit.parents = ancestry_.parents(node).size();
  commit.has_base = with_base_.contains(node);
  commit.is_cut_off = shallow_.contains(commit.hash);
  if (commit.parents < 2) {
    commit.files = read_comparison(commit);
    return commit;
  }
  // A file that one comparison does not name is the same there as in the commit.
  const std::size_t sides = commit.parents + (commit.has_base ? 1 : 0);
  std::map<std::string, FileChange> files;
  for (std::size_t side = 0; side < sides; ++side) {
    for (const FileChange& change : read_comparison(commit)) {
      const FileChange unchanged{change.path, std::vector(sides, change.after), change.after};
      files.try_emplace(change.path, unchanged).first->second.before[side] = change.before.front();
    }
  }
  for (auto& [path, change] : files) commit.files.push_back(std::move(change));
  return commit;
}

}  // namespace tk::git
