#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/team/claims.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::team {

UnansweredClaims::UnansweredClaims(const std::string& git_directory)
    : path_(git_directory + "/tk-unanswered") {
  for (const std::string& line : ticket::split(os::status_of_path(path_) ? os::read_file(path_) : "", '\n'))
    tickets_.emplace(line.substr(0, line.find(' ')), line.substr(line.find(' ') + 1));
}

void UnansweredClaims::add(const std::string& hash, const std::string& id) {
  tickets_.emplace(hash, id);
  save();
}

void UnansweredClaims::forget(std::string_view id) {
  if (std::erase_if(tickets_, [&](const auto& one) { return one.second == id; }) > 0) save();
}

void UnansweredClaims::save() const {
  if (tickets_.empty()) {
    const os::Directory folder = os::Directory::open_existing(os::parent_path(path_));
    folder.remove(std::string(os::base_name(path_)));
    return folder.sync();
  }
  std::string text;
  for (const auto& [hash, id] : tickets_) text += text_of("{} {}\n", hash, id);
  os::replace_file(path_, text);
}

}  // namespace tk::team
