#include "tk/workflow/checking/whereabouts.hpp"

#include "tk/os/path.hpp"

namespace tk::workflow {

Fix fix_for_misplaced(const std::string& directory, const std::string& path) {
  // Whole paths, since `mv` takes no -C.
  return {Fix::Kind::move, {os::real_path(path), os::real_path(directory) + '/'}};
}

std::map<std::string, Whereabouts, std::less<>> whereabouts_of(Project& project,
                                                               std::set<std::string, std::less<>> references,
                                                               std::size_t most_commits) {
  if (references.empty()) return {};
  auto found = project.store().query(Need::names, [&](const Snapshot& snapshot) {
    std::map<std::string, Whereabouts, std::less<>> here;
    for (const auto& [id, path] : snapshot.misplaced()) {
      if (references.contains(id))
        here[id] = {text_of("{} is in {}, where tk does not look.", id, path),
                    fix_for_misplaced(project.store().path(), path)};
    }
    // The random part of an ID will do at a prompt, and so people write it in files too.
    for (const std::string_view id : snapshot.ids(Scope::all)) {
      const std::string_view part = id.substr(id.rfind('-') + 1);
      if (references.contains(part))
        here.emplace(part, Whereabouts{text_of("A file needs the whole ID, as in {}.", id), std::nullopt});
    }
    return here;
  });

  std::erase_if(references, [&](const std::string& id) { return found.contains(id); });
  for (const auto& [old, id] : project.past().guess_renames(references, most_commits))
    found[old] = {text_of("{} seems to be {} now.", old, id), Fix{Fix::Kind::rename, {old, id}}};
  return found;
}

}  // namespace tk::workflow
