#include "tk/git/tree.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/reading/frontmatter.hpp"

namespace tk::git {
namespace {

class TreeSource final : public store::Source {
 public:
  TreeSource(std::shared_ptr<Tree> tree, std::string folder, std::string path,
             const ticket::Vocabulary& vocabulary)
      : Source(std::move(path), vocabulary),
        tree_(std::move(tree)),
        folder_(std::move(folder)),
        entries_(tree_->folder(folder_)) {}

  [[nodiscard]] std::vector<std::string> ids() const override {
    std::vector<std::string> ids;
    for (const auto& [name, entry] : entries_) {
      if (ticket::is_ticket_name(name)) ids.emplace_back(ticket::without_extension(name));
    }
    return ids;
  }

  std::optional<os::FileStatus> read_bytes(std::string_view id, std::string& buffer) const override {
    const auto entry = entry_of(id);
    if (entry == entries_.end()) return std::nullopt;
    Tree::Found file{os::join_path(folder_, entry->first), entry->second};
    if (file.entry.kind == Kind::link) {
      auto target = tree_->find(file.path);
      if (!target) throw invalid("broken symbolic link");
      file = std::move(*target);
    }
    if (file.entry.kind == Kind::folder) return std::nullopt;
    if (file.entry.kind == Kind::unmerged)
      throw Error(Error::Kind::conflict, "the index has a merge conflict here",
                  std::string(ticket::resolve_hint));
    buffer = tree_->objects().read({std::move(file.entry.hash), std::move(file.path)});
    return os::FileStatus{os::FileKind::regular, {tree_->time(), {}, 0}, buffer.size()};
  }

  // On this thread alone, which keeps pace with git on another.
  void for_each(std::span<const std::string> ids, const Task& task) const override {
    std::vector<Blob> blobs;
    for (const std::string& id : ids) {
      if (const auto entry = entry_of(id); entry != entries_.end() && entry->second.kind == Kind::file)
        blobs.push_back({entry->second.hash, os::join_path(folder_, entry->first)});
    }
    tree_->objects().request(blobs);
    for (std::size_t at = 0; at < ids.size(); ++at) task(at, 0);
  }

 private:
  using Kind = Tree::Entry::Kind;

  [[nodiscard]] Tree::Folder::const_iterator entry_of(std::string_view id) const {
    return entries_.find(std::string(id).append(ticket::extension));
  }

  void read_into(std::string_view id, Extent extent, std::string& bytes,
                 store::Reading& reading) const override {
    const auto entry = entry_of(id);
    reading.is_symlink = entry != entries_.end() && entry->second.kind == Kind::link;
    Source::read_into(id, extent, bytes, reading);
  }

  [[nodiscard]] std::vector<std::string> folder_names() const override {
    std::vector<std::string> names;
    for (const auto& [name, entry] : entries_) {
      if (entry.kind == Kind::folder) names.push_back(name);
    }
    return names;
  }

  [[nodiscard]] std::unique_ptr<Source> subfolder(const std::string& name) const override {
    return tickets_in(tree_, os::join_path(folder_, name), os::join_path(path(), name), vocabulary());
  }

  std::shared_ptr<Tree> tree_;
  std::string folder_;
  const Tree::Folder& entries_;
};

}  // namespace

std::unique_ptr<store::Source> tickets_in(const std::shared_ptr<Tree>& tree, const std::string& folder,
                                          std::string path, const ticket::Vocabulary& vocabulary) {
  const auto found = tree->find(folder);
  if (!found || found->entry.kind != Tree::Entry::Kind::folder) return nullptr;
  return std::make_unique<TreeSource>(tree, found->path, std::move(path), vocabulary);
}

}  // namespace tk::git
