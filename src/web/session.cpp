#include <algorithm>

#include "tk/os/directory_events.hpp"
#include "tk/store/store.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/web/site.hpp"

namespace tk::web {
namespace {

using namespace std::chrono_literals;

/// The directories that a site depends on.
class Watched {
 public:
  /// True if there are new ones, which may have changed before they were watched.
  bool follow(const Site::Watches& watches) {
    watches_ = watches;
    std::erase_if(events_, [&](const auto& one) { return !watches.contains(one.first); });
    const std::size_t before = events_.size();
    for (const auto& [path, names] : watches)
      events_.try_emplace(path, path, os::DirectoryEvents::Method::best);
    return events_.size() > before;
  }

  [[nodiscard]] std::vector<int> descriptors() const {
    std::vector<int> all;
    all.reserve(events_.size());
    for (const auto& [path, events] : events_) all.push_back(events.descriptor());
    return all;
  }

  [[nodiscard]] bool tells_all() const {
    return std::all_of(events_.begin(), events_.end(),
                       [](const auto& one) { return one.second.is_subscribed(); });
  }

  bool has_news() {
    bool is_news = false;
    for (auto& [path, events] : events_) {
      os::Burst burst;
      events.drain(burst);
      if (burst.everything) events.renew();
      const std::vector<std::string>& names = watches_.at(path);
      const auto is_named = [&](const std::string& name) {
        if (name == Site::any_name) return !burst.empty();
        return name == Site::any_ticket ? !store::ids_in(burst).empty() : burst.names.contains(name);
      };
      is_news = is_news || burst.everything || std::any_of(names.begin(), names.end(), is_named);
    }
    return is_news;
  }

 private:
  Site::Watches watches_;
  std::map<std::string, os::DirectoryEvents> events_;
};

constexpr auto never = std::chrono::nanoseconds::max();

// A stopwatch stands still while a laptop sleeps, so with a date to come the calendar is looked at each
// minute.
std::optional<std::chrono::milliseconds> time_to_wait(std::chrono::nanoseconds wait,
                                                      std::optional<ticket::Time> date) {
  if (date) {
    const auto until_date = std::min<ticket::Time::duration>(*date - workflow::now(), 1min);
    wait = std::min<std::chrono::nanoseconds>(wait, until_date);
  }
  if (wait == never) return std::nullopt;
  return std::chrono::ceil<std::chrono::milliseconds>(std::max(wait, 0ns));
}

}  // namespace

// A save or a checkout is several events, so they are left to gather for a moment. Where there are no events,
// it looks for as long as a page is waiting.
void run_session(Site& site, std::uint16_t port, const std::function<void(const std::string&)>& announce) {
  os::HttpServer server(port, [&](const os::HttpRequest& request) { return site.answer(request); });
  site.refresh();
  announce(site.address(server.port()));
  Watched watched;
  const os::Stopwatch clock;

  for (auto due = never;;) {
    if (watched.follow(site.watches())) due = std::min(due, clock.elapsed() + 200ms);
    if (watched.has_news()) due = std::min(due, clock.elapsed() + 40ms);
    if (!watched.tells_all() && server.holds_requests()) due = std::min(due, clock.elapsed() + 300ms);
    const auto timeout = time_to_wait(due == never ? never : due - clock.elapsed(), site.next_date());
    if (!server.serve(watched.descriptors(), timeout)) return;
    if (clock.elapsed() >= due || (site.next_date() && site.next_date() <= workflow::now())) {
      due = never;
      site.refresh();
    }
    server.wake();
  }
}

}  // namespace tk::web
