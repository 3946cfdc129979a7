#include "tk/git/branches.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "tk/git/run.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/file.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/sequence.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::git {
namespace {

constexpr std::string_view local_folder = "refs/heads/";
constexpr std::string_view fetched_folder = "refs/remotes/";

// By each ref's whole name, its hash.
using Tips = std::map<std::string, std::string>;

void add_loose_tips(const std::string& common, const std::string& folder, Tips& tips) {
  const auto directory = os::Directory::open(os::join_path(common, folder));
  if (!directory) return;
  for (os::DirectoryReader listing(*directory); const auto item = listing.next();) {
    const std::string name = folder + std::string(item->name);
    if (item->kind == os::FileKind::directory) {
      add_loose_tips(common, name + '/', tips);
    } else if (const std::string text = os::read_file(os::join_path(common, name));
               !text.starts_with("ref:")) {
      tips[name] = ticket::trim(text);
    }
  }
}

void add_packed_tips(const std::string& common, Tips& tips) {
  const std::string path = os::join_path(common, "packed-refs");
  const std::string text = os::status_of_path(path) ? os::read_file(path) : "";
  for (ticket::Lines lines(text); lines.next();) {
    const std::size_t space = lines.line().find(' ');
    const std::string_view name = lines.line().substr(space + 1);
    if (name.starts_with(local_folder) || name.starts_with(fetched_folder))
      tips.emplace(name, lines.line().substr(0, space));
  }
}

std::string without_remote(const std::string& name) { return name.substr(name.find('/') + 1); }

}  // namespace

std::vector<Branch> branches(const Checkout& checkout) {
  Git git(checkout,
          {"for-each-ref",
           "--format=%(refname)%00%(symref)%00%(objectname)%00%(committerdate:unix)%00%(authorname)%00",
           std::string(local_folder), std::string(fetched_folder)});
  std::vector<Branch> all;
  std::set<std::string> defaults;
  while (const auto line = git.take_until('\0')) {
    const auto take = [&] { return git.take_until('\0').value_or(""); };
    const std::string_view full = ticket::trim(*line);
    const bool is_local = full.starts_with(local_folder);
    const std::string target = take();
    Branch branch{std::string(full.substr((is_local ? local_folder : fetched_folder).size())), take(),
                  ticket::Time(std::chrono::seconds(ticket::to_number<std::uint32_t>(take()).value_or(0))),
                  ticket::to_utf8(take()), is_local};
    if (target.empty()) all.push_back(std::move(branch));
    if (target.starts_with(fetched_folder))
      defaults.insert(without_remote(target.substr(fetched_folder.size())));
  }
  git.succeed();
  if (defaults.empty()) defaults = {"main", "master"};
  for (Branch& branch : all)
    branch.is_default = defaults.contains(branch.is_local ? branch.name : without_remote(branch.name));
  return all;
}

bool may_have_other_tips(const Checkout& checkout, const std::vector<std::string>& local_names) {
  Tips tips;
  try {
    if (os::status_of_path(os::join_path(checkout.common, "reftable"))) return true;
    // Loose ones first, since git packs a ref before it removes its file.
    for (const std::string_view folder : {local_folder, fetched_folder})
      add_loose_tips(checkout.common, std::string(folder), tips);
    add_packed_tips(checkout.common, tips);
  } catch (const Error&) {
    return true;
  }
  std::set<std::string> known;
  for (const std::string& name : local_names) {
    if (const auto tip = tips.find(std::string(local_folder) + name); tip != tips.end())
      known.insert(tip->second);
  }
  return std::any_of(tips.begin(), tips.end(), [&](const auto& tip) { return !known.contains(tip.second); });
}

}  // namespace tk::git
