#include "tk/team/revision.hpp"

#include "tk/git/changes.hpp"
#include "tk/os/path.hpp"

namespace tk::team {
namespace {

/// The files as they would be after a checkout: the tree's inside the repository, and the disk's outside it.
class TreeFiles final : public config::Files {
 public:
  explicit TreeFiles(git::Tree& tree) : tree_(tree), checkout_(tree.objects().checkout()) {}

  // As it is written, if that will do, because links on disk may not be those of the tree.
  [[nodiscard]] std::optional<std::string> path_inside(const std::string& path) const {
    const auto inside =
        git::path_in(checkout_, os::normal_path(os::join_path(os::current_directory(), path)));
    return inside ? inside : git::path_in(checkout_, os::real_path(path));
  }

  [[nodiscard]] os::FileKind kind_at(const std::string& path) const override {
    const auto inside = path_inside(path);
    if (!inside) return checkout_.is_bare ? os::FileKind::unknown : Files::kind_at(path);
    const auto found = tree_.find(*inside);
    if (!found) return os::FileKind::unknown;
    return found->entry.kind == git::Tree::Entry::Kind::folder ? os::FileKind::directory
                                                               : os::FileKind::regular;
  }

  [[nodiscard]] std::string read(const std::string& path) const override {
    const auto inside = path_inside(path);
    if (!inside) return Files::read(path);
    const git::Tree::Found found = tree_.find(*inside).value();
    if (found.entry.kind == git::Tree::Entry::Kind::unmerged)
      throw invalid("the index has a merge conflict here");
    return tree_.objects().read({found.entry.hash, found.path});
  }

 private:
  git::Tree& tree_;
  const git::Checkout& checkout_;
};

}  // namespace

Error not_in_a_repository() {
  return invalid("not in a git repository", "The history of tickets is the one that git keeps.");
}

std::shared_ptr<const store::Source> Revision::tickets() const {
  // As git does, messages name the files of a work tree elsewhere from its top.
  const bool is_distant = objects->checkout().is_named && location.root == objects->checkout().top;
  const auto name = is_distant ? os::path_below(location.root, location.directory) : std::nullopt;
  return git::tickets_in(tree, objects->checkout().prefix, name.value_or(location.directory),
                         location.config.vocabulary);
}

git::Checkout repository_in_use(const config::Overrides& overrides) {
  const auto here = git::find_checkout(overrides.root);
  std::optional<git::Checkout> there;
  try {
    const config::Location now = config::locate(overrides);
    if (now.chosen || !here || !here->is_bare) there = git::find_checkout(now.directory);
  } catch (const Error&) {
    if (!here) throw;  // Otherwise today's config does not matter.
  }
  if (!there && !here) throw not_in_a_repository();
  return there ? *there : *here;
}

Revision revision_of(const config::Overrides& overrides, const std::optional<std::string>& commit,
                     BadConfig bad_config) {
  const git::Checkout checkout = repository_in_use(overrides);
  if (!commit && checkout.is_bare)
    throw invalid("a bare repository has nothing staged", "Name a commit with --at.");
  auto objects = std::make_shared<git::Objects>(checkout);
  try {
    if (objects->promisor().is_partial())
      objects->promisor().set_patience(config::locate(overrides).config.remote_timeout);
  } catch (const Error& error) {
    if (!error.is_bad_input()) throw;  // Otherwise the usual time will do.
  }
  auto tree = commit ? git::Tree::of_commit(*objects, git::commit_named(*objects, *commit))
                     : git::Tree::of_index(*objects);
  const TreeFiles files(*tree);
  Revision revision{{}, objects, tree};
  try {
    revision.location = config::locate(overrides, files);
  } catch (const Error& error) {
    if (bad_config == BadConfig::fail || !error.is_bad_input()) throw;
    revision.location = config::locate(overrides);
  }
  const auto inside = files.path_inside(revision.location.directory);
  // A search that went past the top has found tickets that no commit here has.
  if (!inside && revision.location.chosen)
    throw invalid(text_of("{} is outside the repository at {}", revision.location.directory, checkout.top));
  if (!inside) revision.location.directory = os::join_path(checkout.top, config::default_directory);
  const std::string folder = inside.value_or(std::string(config::default_directory));
  const auto found = tree->find(folder);
  objects->set_prefix(os::join_path(found ? found->path : folder, ""));
  return revision;
}

}  // namespace tk::team
