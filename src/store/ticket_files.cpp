#include "tk/store/ticket_files.hpp"

#include <cerrno>

#include "tk/os/clock.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::store {
namespace {

std::string name_for(std::string_view id) { return std::string(id).append(ticket::extension); }

os::File open_regular(const os::Directory& directory, const std::string& name, bool& is_symlink) {
  try {
    return directory.open_to_read(name, os::Links::refuse);
  } catch (const Error& error) {
    if (error.is_descriptor_shortage()) throw;
    const auto own = directory.status(name, os::Links::refuse);
    is_symlink = own && own->kind == os::FileKind::symlink;
    if (own && own->kind == os::FileKind::regular) throw;
  }
  if (!is_symlink) return {};
  // Looked at first, because opening a device can have effects.
  const auto target = directory.status(name, os::Links::follow);
  if (!target) throw invalid("broken symbolic link");
  return target->kind == os::FileKind::regular ? directory.open_to_read(name, os::Links::follow) : os::File();
}

}  // namespace

std::unique_ptr<TicketFiles> TicketFiles::subdirectory(const std::string& name) const {
  const auto status = directory_.status(name, os::Links::follow);
  if (!status || status->kind != os::FileKind::directory) return nullptr;
  const std::string place = os::join_path(path(), name);
  auto directory = os::Directory::open(place);
  return directory ? std::make_unique<TicketFiles>(std::move(*directory), place, vocabulary()) : nullptr;
}

std::vector<std::string> TicketFiles::ids() const {
  std::vector<std::string> ids;
  for (os::DirectoryReader listing(directory_); const auto item = listing.next();) {
    if (ticket::is_ticket_name(item->name)) ids.emplace_back(ticket::without_extension(item->name));
  }
  return ids;
}

void TicketFiles::read_into(std::string_view id, Extent extent, std::string& bytes, Reading& reading) const {
  // The clock, then the status, then the bytes: a later change then either moves the status or
  // falls in a tick that counts as racy.
  const os::Instant clock = os::file_clock();
  const os::File file = open_regular(directory_, name_for(id), reading.is_symlink);
  if (!file) return;
  reading.status = file.status();
  if (reading.status.kind != os::FileKind::regular) return;
  reading.racy = os::is_recent(reading.status.stamp, clock);
  ticket::check_file_size(reading.status.size);
  const std::size_t size = reading.status.size;
  for (std::size_t part = ticket::first_part_size;
       extent == Extent::to_title && part < size && !reading.parsed; part *= 8) {
    file.read_up_to(bytes, part);
    reading.parsed = ticket::parse_start(bytes, id, vocabulary());
  }
  if (!reading.parsed) {
    file.read_up_to(bytes, size);
    reading.parsed = ticket::parse(bytes, id, vocabulary());
  }
}

bool TicketFiles::is_misspelt(std::string_view id) const {
  const std::string name = name_for(id);
  std::string wanted;
  std::string folded;
  ticket::fold_case(name, wanted);
  bool has_twin = false;
  for (os::DirectoryReader listing(directory_); const auto item = listing.next();) {
    if (item->name == name) return false;
    ticket::fold_case(item->name, folded);
    has_twin = has_twin || folded == wanted;
  }
  return has_twin;
}

std::optional<os::FileStatus> TicketFiles::read_bytes(std::string_view id, std::string& buffer) const {
  try {
    bool is_symlink = false;
    const os::File file = open_regular(directory_, name_for(id), is_symlink);
    if (!file) return std::nullopt;
    const os::FileStatus status = file.status();
    if (status.kind != os::FileKind::regular) return std::nullopt;
    ticket::check_file_size(status.size);
    buffer.clear();
    file.read_up_to(buffer, status.size);
    return status;
  } catch (const Error& error) {
    throw error.during("reading " + path_of(id));
  }
}

std::vector<std::string> TicketFiles::folder_names() const {
  if (folders_ && folders_->first == directory_.stamp()) return folders_->second;

  std::vector<std::string> names;
  for (os::DirectoryReader listing(directory_); const auto item = listing.next();) {
    const os::FileKind kind =
        item->kind != os::FileKind::unknown
            ? item->kind
            : directory_.status(std::string(item->name), os::Links::refuse).value_or(os::FileStatus{}).kind;
    if (kind == os::FileKind::directory) names.emplace_back(item->name);
  }
  return names;
}

}  // namespace tk::store
