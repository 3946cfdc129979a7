#include "tk/team/overlay.hpp"

#include "tk/os/path.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::team {
namespace {

class OverlaidSource final : public store::Source {
 public:
  /// `below` is null for a folder that is not on disk.
  OverlaidSource(std::shared_ptr<const Overlay> overlay, std::unique_ptr<Source> below, std::string path,
                 const ticket::Vocabulary& vocabulary)
      : Source(std::move(path), vocabulary),
        overlay_(std::move(overlay)),
        below_(below ? std::move(below) : std::make_unique<Source>()) {}

  [[nodiscard]] std::vector<std::string> ids() const override {
    std::vector<std::string> all = below_->ids();
    std::erase_if(all, [&](const std::string& id) { return is_covered(id); });
    for (const auto& [id, file] : overlay_->files) {
      if (file.archived == is_archive()) all.push_back(id);
    }
    return all;
  }

  std::optional<os::FileStatus> read_bytes(std::string_view id, std::string& buffer) const override {
    if (!is_covered(id)) return below_->read_bytes(id, buffer);
    const auto file = overlay_->files.find(id);
    if (file == overlay_->files.end() || file->second.archived != is_archive()) return std::nullopt;
    buffer = file->second.bytes;
    return os::FileStatus{os::FileKind::regular, {file->second.changed, {}, 0}, buffer.size()};
  }

  [[nodiscard]] bool is_misspelt(std::string_view id) const override {
    return !is_covered(id) && below_->is_misspelt(id);
  }

  [[nodiscard]] const store::UnmergedWork* unmerged(std::string_view id) const override {
    const auto file = overlay_->files.find(id);
    return file == overlay_->files.end() ? nullptr : &file->second.work;
  }

 private:
  [[nodiscard]] bool is_covered(std::string_view id) const {
    return overlay_->files.contains(id) || overlay_->replaced.contains(id);
  }

  void read_into(std::string_view id, Extent extent, std::string& bytes,
                 store::Reading& reading) const override {
    if (!is_covered(id)) {
      reading = below_->read(id, extent, bytes);
      return;
    }
    // The next merge may give other bytes under the same time.
    reading.racy = true;
    Source::read_into(id, extent, bytes, reading);
  }

  [[nodiscard]] std::unique_ptr<Source> subfolder(const std::string& name) const override {
    if (name != store::archive_name || is_archive()) return nullptr;
    return std::make_unique<OverlaidSource>(overlay_, below_->archive(), os::join_path(path(), name),
                                            vocabulary());
  }

  std::shared_ptr<const Overlay> overlay_;
  std::unique_ptr<Source> below_;
};

}  // namespace

std::shared_ptr<const store::Source> tickets_under(std::shared_ptr<const Overlay> overlay,
                                                   const std::string& directory,
                                                   const ticket::Vocabulary& vocabulary) {
  std::unique_ptr<store::Source> files;
  if (auto opened = os::Directory::open(directory))
    files = std::make_unique<store::TicketFiles>(std::move(*opened), directory, vocabulary);
  return std::make_shared<OverlaidSource>(std::move(overlay), std::move(files), directory, vocabulary);
}

}  // namespace tk::team
