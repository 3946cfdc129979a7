#include "tk/git/commits.hpp"

#include "tk/git/run.hpp"
#include "tk/os/directory.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::git {
namespace {

os::CommandLine diff_command(const Checkout& checkout, const std::vector<std::string>& names) {
  os::CommandLine arguments{
      "diff-tree", "--stdin", "--always",    "--root",           "-r",
      "-c",        "-z",      "--no-abbrev", "--encoding=UTF-8", "--format=%H%x00%an%x00%at%x00%s%x00%B",
      "--"};
  for (const std::string& name : names) arguments.push_back(checkout.prefix + name);
  if (names.empty() && !checkout.prefix.empty()) arguments.push_back(checkout.prefix);
  return arguments;
}

}  // namespace

Commits::Commits(const Checkout& checkout, const std::string& head, const std::vector<std::string>& names)
    : walk_(checkout, {"rev-list", "--date-order", head, "--"}),
      diff_(checkout, diff_command(checkout, names), &walk_) {
  if (const std::string path = checkout.common + "/shallow"; os::status_of_path(path)) {
    for (std::string& hash : ticket::split(os::read_file(path), '\n')) shallow_.insert(std::move(hash));
  }
}

std::string Commits::take() {
  auto field = diff_.take_until('\0');
  if (!field) throw failure_of(diff_.finish());
  return std::move(*field);
}

std::optional<Commit> Commits::next() {
  if (!upcoming_) upcoming_ = take();
  if (upcoming_->empty()) return std::nullopt;
  Commit commit;
  commit.hash = *upcoming_;
  commit.is_cut_off = shallow_.contains(commit.hash);
  commit.author = ticket::to_utf8(take());
  commit.time = ticket::Time(std::chrono::seconds(ticket::to_number<std::uint32_t>(take()).value_or(0)));
  commit.subject = ticket::to_utf8(take());
  commit.message = ticket::to_utf8(take());
  while (const auto field = diff_.take_until('\0')) {
    const std::string_view head = ticket::trim_start(*field);
    if (head.starts_with(':')) {
      commit.files.push_back(read_raw_change(head, take()));
    } else if (!head.empty()) {
      upcoming_ = head;
      return commit;
    }
  }
  upcoming_ = "";
  diff_.succeed();
  walk_.succeed();
  return commit;
}

}  // namespace tk::git
