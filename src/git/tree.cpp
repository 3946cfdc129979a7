#include "tk/git/tree.hpp"

#include "tk/os/clock.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::git {
namespace {

// A submodule is an empty folder until someone fills it, and so is as good as absent.
std::optional<Tree::Entry::Kind> kind_of_mode(std::string_view mode) {
  if (mode.starts_with("100")) return Tree::Entry::Kind::file;
  if (mode == "120000") return Tree::Entry::Kind::link;
  return mode.ends_with("40000") ? std::optional(Tree::Entry::Kind::folder) : std::nullopt;
}

Tree::Folder read_tree(Objects& objects, const std::string& hash) {
  const auto tree = objects.get(hash);
  if (!tree) throw Error(Error::Kind::git, "git cannot read the object " + hash);
  return Tree::parse(*tree);
}

std::string folder_of(std::string_view path) {
  return ticket::contains(path, "/") ? os::parent_path(path) : "";
}

}  // namespace

// Each entry is its mode, a space, its name, a zero and the bytes of its hash.
Tree::Folder Tree::parse(const Object& tree) {
  constexpr std::string_view digits = "0123456789abcdef";
  const std::string& hash = tree.hash;
  Tree::Folder folder;
  for (std::string_view rest = tree.bytes; !rest.empty();) {
    const std::string_view head = rest.substr(0, rest.find('\0'));
    const std::size_t size = head.size() + 1 + hash.size() / 2;
    if (size > rest.size()) throw Error(Error::Kind::git, "a damaged tree: " + hash);
    std::string hex(hash.size(), '0');
    for (std::size_t at = 0; at < hex.size(); ++at) {
      const auto byte = static_cast<unsigned char>(rest[head.size() + 1 + at / 2]);
      hex[at] = digits[at % 2 == 0 ? byte / 16U : byte % 16U];
    }
    rest.remove_prefix(size);
    if (const auto kind = kind_of_mode(head.substr(0, head.find(' '))))
      folder.emplace_hint(folder.end(), head.substr(head.find(' ') + 1), Tree::Entry{*kind, std::move(hex)});
  }
  return folder;
}

std::shared_ptr<Tree> Tree::of_commit(Objects& objects, const Object& commit) {
  auto tree = std::make_shared<Tree>(objects);
  objects.promisor().need_trees({commit.hash});
  tree->commit_ = commit.hash;
  tree->time_ = commit.time();
  // Its first line names its tree.
  tree->folders_[""] =
      read_tree(objects, commit.bytes.substr(commit.bytes.find(' ') + 1, commit.hash.size()));
  return tree;
}

std::shared_ptr<Tree> Tree::of_tree(Objects& objects, const Object& top) {
  auto tree = std::make_shared<Tree>(objects);
  tree->folders_[""] = parse(top);
  return tree;
}

std::shared_ptr<Tree> Tree::of_index(Objects& objects) {
  auto tree = std::make_shared<Tree>(objects);
  tree->time_ = os::now();
  // Unlike `ls-files`, this leaves out what `git add -N` has only announced.
  Git git(objects.checkout(),
          {"diff-index", "--cached", "--ita-invisible-in-index", "--no-renames", "-z", objects.empty_tree()});
  while (const auto head = git.take_until('\0')) {
    // `:MODE MODE HASH HASH STATUS`
    const std::vector<std::string> words = ticket::split(*head, ' ');
    const std::string path = git.take_until('\0').value_or("");
    const auto kind = words.at(4) == "U" ? Entry::Kind::unmerged : kind_of_mode(words[1]);
    if (kind) tree->add(path, {*kind, words[3]});
  }
  git.succeed();
  return tree;
}

void Tree::add(std::string_view path, Entry entry) {
  const auto [folder, is_new] = folders_.try_emplace(folder_of(path));
  folder->second.emplace(os::base_name(path), std::move(entry));
  if (is_new) add(folder->first, {Entry::Kind::folder, ""});
}

const Tree::Folder& Tree::folder(const std::string& path) {
  if (const auto known = folders_.find(path); known != folders_.end()) return known->second;
  const std::string& hash = folder(folder_of(path)).find(os::base_name(path))->second.hash;
  return folders_.emplace(path, read_tree(*objects_, hash)).first->second;
}

std::optional<Tree::Found> Tree::find(const std::string& path) {
  constexpr int most_links = 40;
  int links = 0;
  Found found{"", {Entry::Kind::folder, ""}};
  for (std::string rest = path; !rest.empty();) {
    const std::string name = rest.substr(0, rest.find('/'));
    rest.erase(0, name.size() + 1);
    if (name.empty() || name == ".") continue;
    if (found.entry.kind != Entry::Kind::folder || (name == ".." && found.path.empty())) return std::nullopt;
    if (name == "..") {
      found.path = folder_of(found.path);
      continue;
    }
    const Folder& names = folder(found.path);
    const auto entry = names.find(name);
    if (entry == names.end()) return std::nullopt;
    if (entry->second.kind != Entry::Kind::link) {
      found = {os::join_path(found.path, name), entry->second};
      continue;
    }
    objects_->promisor().need_blobs({entry->second.hash});
    const auto target = objects_->get(entry->second.hash);
    if (!target || target->bytes.starts_with('/') || ++links > most_links) return std::nullopt;
    // The link gives way to its target, which goes on from the same folder.
    rest = text_of("{}/{}", target->bytes, rest);
  }
  return found;
}

}  // namespace tk::git
