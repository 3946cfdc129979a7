#include "tk/git/unmerged.hpp"

#include "tk/ticket/text.hpp"

namespace tk::git {

std::map<std::string, Unmerged> unmerged_files(const Checkout& checkout) {
  std::map<std::string, Unmerged> files;
  Git git(checkout, {"ls-files", "--unmerged", "-z", "--", checkout.prefix.empty() ? "." : checkout.prefix});
  // `MODE HASH STAGE`, a tab and the path.
  while (const auto record = git.take_until('\0')) {
    const std::vector<std::string> words = ticket::split(record->substr(0, record->find('\t')), ' ');
    Unmerged& file = files[record->substr(record->find('\t') + 1)];
    const std::array stages{&file.base, &file.ours, &file.theirs};
    *stages.at(ticket::to_number<std::size_t>(words.at(2)).value() - 1) = words[1];
  }
  git.succeed();
  return files;
}

void stage_files(const Checkout& checkout, const std::vector<std::string>& paths) {
  Git git(checkout, {"update-index", "--add", "--remove", "-z", "--stdin"});
  for (const std::string& path : paths) git.send(path + '\0');
  git.succeed();
}

}  // namespace tk::git
