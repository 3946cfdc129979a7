#include "tk/store/cache_file.hpp"

#include <cerrno>

#include "tk/os/temp_file.hpp"

namespace tk::store {
namespace {

// Nothing if the file is another user's: we may still be allowed to replace it.
os::File open_if_ours(const os::Directory& directory) {
  try {
    return directory.open_to_append(cache_name);
  } catch (const Error& error) {
    if (error.code() != EACCES && error.code() != EPERM) throw;
    return {};
  }
}

}  // namespace

std::optional<cache::Index> CacheFile::load(const os::Directory& directory) {
  status_.reset();
  mapping_ = {};
  os::File file;
  try {
    file = directory.open_to_read(cache_name, os::Links::refuse);
  } catch (const Error& error) {
    if (error.code() == ELOOP) cache::fail_damaged();
    throw;
  }
  if (!file) return std::nullopt;
  status_ = file.status();
  if (status_->kind != os::FileKind::regular) cache::fail_damaged();
  mapping_ = os::Mapping(file, status_->size);
  return cache::Index(mapping_.bytes());
}

bool CacheFile::is_unchanged(const os::Directory& directory) const {
  return directory.status(cache_name, os::Links::refuse) == status_;
}

void CacheFile::save(const os::Directory& directory, const Workspace& workspace, cache::Index& index,
                     StampKeeper& keeper, std::uint64_t settings, cache::Seal seal,
                     const std::function<bool()>& still_true) {
  const auto stamped = [&] {
    seal.directory = keeper.stamp();
    seal.proven = keeper.is_proven();
    return seal;
  };
  if (const os::File file = index.should_append() ? open_if_ours(directory) : os::File();
      file && file.status() == status_) {
    // Each record gets a stamp of its own, so that a file cut short cannot pass for fresh.
    if (index.has_unsaved_changes() && keeper.stamp() == index.seal().directory)
      keeper.change(directory, [] {});
    const std::string record = index.tail_record(stamped());
    file.write(record);
    status_ = file.status();
    index.mark_appended(stamped(), record.size());
  } else {
    const std::string folded = index.folded(settings);
    os::TempFile temp(workspace.scratch(), workspace.temp_name("cache"));
    // Only a rename over another file makes ext4 flush.
    if (status_) temp.file().reserve(folded.size());
    // Linux keeps each write as one piece of its page cache, and maps a piece whole. With 2 MiB
    // pieces, a short listing would map many times what it reads.
    constexpr std::size_t piece = std::size_t{256} << 10U;
    for (std::size_t at = 0; at < folded.size(); at += piece)
      temp.file().write(std::string_view(folded).substr(at, piece));
    // The rename moves the directory's stamp, so the seal can only be written after it.
    keeper.change(directory, [&] {
      if (status_ && status_->kind == os::FileKind::directory) directory.remove(cache_name);
      temp.publish(directory, cache_name, os::Existing::replace);
    });
    if (keeper.is_proven() && !still_true()) keeper.give_up();
    temp.file().write(cache::Index::seal_record(folded.size(), stamped()));
    status_ = temp.file().status();
    index.mark_folded(stamped());
  }
  keeper.mark_recorded();
}

}  // namespace tk::store
