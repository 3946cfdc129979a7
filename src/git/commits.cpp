#include "tk/git/commits.hpp"

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::git {

namespace {

os::CommandLine listing_of(os::CommandLine revisions, const std::vector<std::string>& paths) {
  os::CommandLine arguments{"rev-list", "--encoding=UTF-8",
                            "--format=%x00%H%x00%P%x00%ct%x00%at%x00%an <%ae>%x00%B%x00"};
  std::move(revisions.begin(), revisions.end(), std::back_inserter(arguments));
  if (!paths.empty()) arguments.insert(arguments.end(), {"--full-history", "--"});
  arguments.insert(arguments.end(), paths.begin(), paths.end());
  return arguments;
}

}  // namespace

CommitList::CommitList(const Checkout& checkout, os::CommandLine revisions,
                       const std::vector<std::string>& paths)
    : git_(checkout, listing_of(std::move(revisions), paths)) {}

CommitList::CommitList(const Checkout& checkout, const std::vector<std::string>& tips)
    : git_(checkout, listing_of({"--stdin"}, {}), {{"GIT_FLUSH", "0"}}) {
  git_.send(ticket::join(tips, "\n") + '\n');
  git_.end_input();
}

std::optional<ListedCommit> CommitList::next() {
  // Git starts each with a line of its own.
  if (!git_.take_until('\0')) {
    git_.succeed();
    return std::nullopt;
  }
  const auto take = [&] {
    auto field = git_.take_until('\0');
    if (!field) throw failure_of(git_.finish());
    return std::move(*field);
  };
  return ListedCommit{take(), take(), take(), take(), ticket::to_utf8(take()), ticket::to_utf8(take())};
}

std::set<std::string, std::less<>> commits_since(const Checkout& checkout, const std::string& tip,
                                                 const std::string& since) {
  const std::vector<std::string> hashes =
      ticket::split(Git(checkout, {"rev-list", tip, '^' + since, "--"}).succeed(), '\n');
  return {hashes.begin(), hashes.end()};
}

Comparer::Comparer(const Checkout& checkout)
    : git_(checkout,
           {"diff-tree", "--stdin", "--no-commit-id", "--root", "-r", "-z", "--no-abbrev", "--",
            checkout.prefix.empty() ? "." : checkout.prefix},
           {{"GIT_FLUSH", "0"}}) {}

// Git compares the two as if the second were the parent of the first. It echoes a line that names no commit,
// and flushes, which marks the end of each answer.
void Comparer::ask(std::string_view commit, std::string_view other) {
  git_.send(text_of("{}{}{}\n$\n", commit, other.empty() ? "" : " ", other));
}

std::vector<FileChange> Comparer::take() {
  std::vector<FileChange> files;
  while (const auto start = git_.take(2)) {
    if (*start == "$\n") return files;
    const std::string head = *start + git_.take_until('\0').value_or("");
    if (auto path = git_.take_until('\0')) files.push_back(read_raw_change(head, std::move(*path)));
  }
  throw failure_of(git_.finish());
}

const std::string& Mailmap::name_of(std::string_view author) {
  if (const auto known = names_.find(author); known != names_.end()) return known->second;
  if (!git_)
    git_.emplace(checkout_, os::CommandLine{"check-mailmap", "--stdin"}, os::Environment{{"GIT_FLUSH", "1"}});
  git_->send(text_of("{}\n", author));
  const auto mapped = git_->take_until('\n');
  if (!mapped) git_.reset();  // It gives up on an author that it cannot parse, who then keeps their own name.
  const std::string_view line = mapped ? *mapped : author;
  return names_.emplace(author, ticket::to_utf8(ticket::trim(line.substr(0, line.find('<'))))).first->second;
}

}  // namespace tk::git
