#include "tk/app/changes.hpp"

#include <algorithm>

#include "tk/os/directory.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::app {
namespace {

using namespace std::chrono_literals;

// A save or a checkout is several events, so they are left to gather for a moment.
constexpr std::chrono::nanoseconds settling_time = 40ms;
constexpr std::chrono::nanoseconds time_between_polls = 400ms;

std::vector<std::string> names_in(const std::string& path, std::optional<os::FileKind> kind = {}) {
  std::vector<std::string> names;
  try {
    const auto directory = os::Directory::open(path);
    if (!directory) return names;
    for (os::DirectoryReader listing(*directory); const auto item = listing.next();) {
      if (!kind || item->kind == kind || item->kind == os::FileKind::unknown) names.emplace_back(item->name);
    }
  } catch (const Error&) {
    names.clear();  // Whatever needs it will say what is wrong with it.
  }
  return names;
}

std::optional<ticket::Time> next_date_in(Project& project, std::optional<ticket::Time> next) {
  const ticket::Calendar calendar = workflow::calendar();
  const ticket::Time now = workflow::now();
  const auto consider = [&](ticket::Time time) {
    if (time > now && (!next || time < *next)) next = time;
  };
  for (const Row& row : project.store().query(store::Need::certainty, workflow::unfinished_rows)) {
    if (!row.entry->has(cache::Flag::has_dates)) continue;
    if (const auto deferral = calendar.period_of(row.details().defer)) consider(deferral->begin);
    if (const auto due = calendar.period_of(row.details().due)) consider(due->end);
  }
  return next;
}

}  // namespace

bool Changes::Interest::has(std::string_view name) const {
  if (all) return !name.ends_with(".lock");
  return names.contains(std::string(name)) || (tickets && ticket::is_ticket_name(name));
}

void Changes::add_interests(Project& project, Interests& interests) {
  const auto add_file = [&](const std::string& path) {
    interests[os::parent_path(path)].names.emplace(os::base_name(path));
  };
  const auto add_tickets = [&](const std::string& directory) {
    interests[os::real_path(directory)].tickets = true;
    interests[os::real_path(os::join_path(directory, store::archive_name))].tickets = true;
  };
  const config::Location& location = project.location();
  add_tickets(location.directory);
  for (const std::string& config :
       {os::join_path(project.folder(), ".tk.json"), location.project_config, config::global_config_path()}) {
    if (!config.empty()) add_file(os::real_path(config));
  }

  // Who holds a ticket changes with the files of other worktrees, and with commits and fetches.
  const auto checkout = project.checkout();
  if (!checkout) return add_file(os::join_path(project.folder(), ".git"));
  const std::string common = os::real_path(checkout->common);
  interests[common].names.insert({"HEAD", "packed-refs", "config"});
  add_file(os::real_path(checkout->own) + "/HEAD");
  interests[common + "/worktrees"].all = true;
  for (const std::string& name : git::worktree_names(*checkout))
    interests[text_of("{}/worktrees/{}", common, name)].names.insert({"HEAD", "gitdir"});
  std::vector<Error> faults;
  for (const git::Worktree& other : git::other_worktrees(*checkout, faults))
    add_tickets(os::join_path(other.path, checkout->prefix));
  for (std::vector<std::string> folders{common + "/refs/heads", common + "/refs/remotes", common + "/refs/tk",
                                        common + "/reftable"};
       !folders.empty();) {
    const std::string folder = std::move(folders.back());
    folders.pop_back();
    interests[folder].all = true;
    for (const std::string& name : names_in(folder, os::FileKind::directory))
      folders.push_back(os::join_path(folder, name));
  }
}

Changes::Changes(Projects& projects, os::DirectoryEvents::Method method)
    : projects_(projects), events_(method) {
  follow();
}

Changes::Interests Changes::interests() const {
  Interests all;
  for (const std::string& folder : projects_.folders()) all[os::real_path(folder)].names.emplace(".tk.json");
  for (Project* project : projects_.opened()) {
    try {
      add_interests(*project, all);
    } catch (const Error&) {
      continue;  // The view will meet the same fault, and tell of it.
    }
  }
  return all;
}

// Whatever is read is watched first. What is to be watched must itself be read, so that goes on until it
// stands still.
void Changes::follow() {
  constexpr int most_rounds = 4;
  for (int round = 0; round < most_rounds; ++round) {
    projects_.reopen();
    Interests wanted = interests();
    if (round > 0 && wanted == interests_) break;
    const bool is_known = wanted == interests_;
    interests_ = std::move(wanted);
    std::set<std::string> paths;
    for (const auto& [path, interest] : interests_) paths.insert(path);
    events_.watch(paths);
    polled_.clear();
    std::copy_if(paths.begin(), paths.end(), std::back_inserter(polled_),
                 [&](const std::string& path) { return !events_.is_complete(path); });
    fingerprint_ = fingerprint();
    if (is_known && polled_.empty()) break;
  }
  next_poll_ = clock_.elapsed() + time_between_polls;
  next_date_.reset();
  for (Project* project : projects_.opened()) {
    try {
      next_date_ = next_date_in(*project, next_date_);
    } catch (const Error&) {
      continue;  // As above.
    }
  }
}

std::uint64_t Changes::fingerprint() const {
  const os::Instant clock = os::file_clock();
  std::uint64_t sum = 0;
  for (const std::string& path : polled_) {
    const Interest& interest = interests_.at(path);
    const bool lists = interest.all || interest.tickets;
    for (const std::string& name :
         lists ? names_in(path) : std::vector(interest.names.begin(), interest.names.end())) {
      if (!interest.has(name)) continue;
      const std::string file = os::join_path(path, name);
      std::optional<os::FileStatus> status;
      try {
        status = os::status_of_path(file);
      } catch (const Error&) {
        continue;  // As good as gone.
      }
      if (!status) continue;
      // Git's locks move the stamps of its folders.
      if (status->kind == os::FileKind::directory) status.emplace();
      // A fresh file could change again and keep its stamp, so it counts as changed once more when it has
      // aged.
      const auto [mtime, ctime, inode] = status->stamp;
      sum += cache::checksum(text_of("{} {} {} {} {} {}", file, mtime.time_since_epoch().count(),
                                     ctime.time_since_epoch().count(), inode, status->size,
                                     os::is_recent(status->stamp, clock)));
    }
  }
  return sum;
}

bool Changes::has_news(Audience audience) {
  bool is_news = false;
  for (const auto& [path, burst] : events_.drain()) {
    const Interest& interest = interests_.at(path);
    is_news = is_news || burst.everything ||
              std::any_of(burst.names.begin(), burst.names.end(),
                          [&](const std::string& name) { return interest.has(name); });
  }
  if (is_news || polled_.empty() || audience == Audience::absent || clock_.elapsed() < next_poll_)
    return is_news;
  const bool has_moved = fingerprint() != fingerprint_;
  next_poll_ = clock_.elapsed() + time_between_polls;
  return has_moved;
}

bool Changes::wait(const Sleep& sleep, Audience audience) {
  std::optional<std::chrono::milliseconds> timeout;
  const auto wake_in = [&](std::chrono::nanoseconds time) {
    const auto rounded = std::chrono::ceil<std::chrono::milliseconds>(std::max(time, 0ns));
    timeout = std::min(rounded, timeout.value_or(rounded));
  };
  if (due_) wake_in(*due_ - clock_.elapsed());
  if (!polled_.empty() && audience == Audience::present) wake_in(next_poll_ - clock_.elapsed());
  // A stopwatch stands still while a laptop sleeps, so the calendar is looked at each minute.
  if (next_date_) wake_in(std::min<ticket::Time::duration>(*next_date_ - workflow::now(), 1min));
  sleep(events_.descriptor(), timeout);

  if (has_news(audience) && !due_) due_ = clock_.elapsed() + settling_time;
  const bool is_due = due_ && clock_.elapsed() >= *due_;
  const bool is_date = next_date_ && *next_date_ <= workflow::now();
  if (!is_due && !is_date) return false;
  due_.reset();
  follow();
  return true;
}

}  // namespace tk::app
