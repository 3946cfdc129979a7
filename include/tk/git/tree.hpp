#pragma once

#include <map>
#include <memory>

#include "tk/git/objects.hpp"
#include "tk/store/source.hpp"

namespace tk::git {

/// The files of a commit or of the index, or just some of them. Paths are from the top, which is empty.
class Tree {
 public:
  struct Entry {
    enum class Kind : std::uint8_t { file, link, folder, unmerged };
    Kind kind;
    std::string hash;
  };
  using Folder = std::map<std::string, Entry, std::less<>>;

  /// With no files. `objects` must outlive it.
  explicit Tree(Objects& objects) : objects_(&objects) { folders_[""]; }
  /// The entries of one of git's tree objects. Throws if it is damaged.
  static Folder parse(const Object& tree);
  static std::shared_ptr<Tree> of_commit(Objects& objects, const Object& commit);
  /// Of one of git's tree objects.
  static std::shared_ptr<Tree> of_tree(Objects& objects, const Object& top);
  /// The index that git would commit now, which in a hook is the one that it was given.
  static std::shared_ptr<Tree> of_index(Objects& objects);

  void add(std::string_view path, Entry entry);

  /// Empty for the index.
  [[nodiscard]] const std::string& commit() const { return commit_; }
  /// Stands for the mtime of every file.
  [[nodiscard]] os::Instant time() const { return time_; }
  [[nodiscard]] Objects& objects() const { return *objects_; }

  struct Found {
    /// With no link in it.
    std::string path;
    Entry entry;
  };
  /// Follows symbolic links. Nothing if there is no such file, or a link leads out of the repository.
  std::optional<Found> find(const std::string& path);
  /// `path` must be that of a folder that was found.
  const Folder& folder(const std::string& path);

 private:
  Objects* objects_;
  std::string commit_;
  os::Instant time_;
  /// By path, those that have been read.
  std::map<std::string, Folder, std::less<>> folders_;
};

/// The tickets in one folder of a tree, as a checkout would have them. Null if there is no such folder.
/// `path` is what messages call it.
std::unique_ptr<store::Source> tickets_in(const std::shared_ptr<Tree>& tree, const std::string& folder,
                                          std::string path, const ticket::Vocabulary& vocabulary);

}  // namespace tk::git
