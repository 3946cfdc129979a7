#include "tk/team/uncommitted.hpp"

#include <bit>

#include "tk/cache/layout.hpp"
#include "tk/os/clock.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::team {
namespace {

/// Stands for the state of some files.
struct Fingerprint {
  std::uint64_t sum = 0;
  /// False if one is so new that it could change again and keep its stamp.
  bool is_sure = true;

  void add(const os::Directory& directory, const std::string& name, os::Instant clock) {
    const auto status = directory.status(name, os::Links::follow);
    if (!status) return;
    const auto [mtime, ctime, inode] = status->stamp;
    const std::array<std::int64_t, 4> facts{
        mtime.time_since_epoch().count(), ctime.time_since_epoch().count(), static_cast<std::int64_t>(inode),
        static_cast<std::int64_t>(cache::checksum(name))};
    const auto bytes = std::bit_cast<std::array<char, sizeof facts>>(facts);
    sum += cache::checksum({bytes.data(), bytes.size()});
    is_sure = is_sure && !os::is_recent(status->stamp, clock);
  }
};

Fingerprint fingerprint_of(const store::TicketFiles& live, const store::TicketFiles* archive) {
  const os::Instant clock = os::file_clock();
  Fingerprint print;
  for (const store::TicketFiles* folder : {&live, archive}) {
    for (std::string& id : folder != nullptr ? folder->ids() : std::vector<std::string>())
      print.add(folder->directory(), id.append(ticket::extension), clock);
  }
  return print;
}

}  // namespace

std::vector<history::Step> uncommitted_in(history::History& history, const git::Worktree& worktree,
                                          const std::string& head) {
  git::Checkout checkout = history.checkout();
  checkout.top = worktree.path;
  checkout.own = worktree.git_directory;
  checkout.is_bare = false;
  const std::string path = os::join_path(worktree.path, checkout.prefix);
  auto directory = os::Directory::open(path);
  if (!directory) return {};
  const store::TicketFiles live(std::move(*directory), path, history.store().vocabulary());

  const Fingerprint print = fingerprint_of(live, live.subdirectory(store::archive_name).get());
  const auto key = history::Index::key_of(print.sum, text_of("uncommitted {} {}", head, path));
  const auto known = print.is_sure ? history.index().find(key) : std::nullopt;
  std::string fact(known.value_or(""));
  if (!known) {
    git::Objects objects(checkout);
    fact = fact_of(history::steps_by_name(checkout, {git::changes_in(objects, {head, {}})}));
    if (print.is_sure) history.index().add(key, fact, history::Index::Life::fleeting);
  }

  const std::unique_ptr<store::Source> archive = live.archive();
  std::vector<history::Step> steps;
  history::for_each_step(fact, [&](std::string_view id, std::string_view files) {
    history::Step step = history::step_from(id, files, 1);
    store::TicketFile file = read_from_either(live, archive.get(), id);
    if (file.is_symlink) return;
    if (file.exists()) step.after = history.copies().adopt(std::move(file));
    if (!step.is_taken_whole()) steps.push_back(std::move(step));
  });
  join_renamed(history.copies(), steps);
  return steps;
}

}  // namespace tk::team
