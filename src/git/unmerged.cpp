#include "tk/git/unmerged.hpp"

#include <algorithm>

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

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

void set_unmerged(const Checkout& checkout, const std::map<std::string, Unmerged>& files) {
  Git git(checkout, {"update-index", "-z", "--index-info"});
  for (const auto& [path, file] : files) {
    // The mode 0 removes what is there.
    const std::size_t hash_size = std::max({file.base.size(), file.ours.size(), file.theirs.size()});
    git.send(text_of("0 {}\t{}", std::string(hash_size, '0'), path) + '\0');
    for (const auto& [stage, hash] : {std::pair{1, file.base}, {2, file.ours}, {3, file.theirs}}) {
      if (!hash.empty()) git.send(text_of("100644 {} {}\t{}", hash, stage, path) + '\0');
    }
  }
  git.succeed();
}

void stage_files(const Checkout& checkout, const std::vector<std::string>& paths) {
  Git git(checkout, {"update-index", "--add", "--remove", "-z", "--stdin"});
  for (const std::string& path : paths) git.send(path + '\0');
  git.succeed();
}

}  // namespace tk::git
