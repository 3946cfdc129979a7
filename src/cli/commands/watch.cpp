#include "tk/cli/context.hpp"
#include "tk/os/path.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/store/monitor.hpp"
#include "tk/store/replacement.hpp"

namespace tk::cli {
namespace watch {
namespace {

constexpr Option json{"--json", 0, "", "Print each event as a JSON object"};
constexpr std::array options{&json};

void print_events(Context& context, const std::vector<store::Event>& events) {
  Output& out = context.out();
  for (const store::Event& event : events) {
    const std::string_view kind = store::Event::kind_names.at(static_cast<std::size_t>(event.kind));
    if (context.args().has(json)) {
      render::JsonObject(out).text("event", kind).text("id", event.id).close();
      out.put('\n');
    } else {
      out.line("{} {}", kind, event.id);
    }
  }
  out.flush();
}

// The config may have changed, and a cache built under the old one would be of no use to anyone.
void reread_config(const config::Overrides& overrides, config::Location& location) {
  try {
    location.config = config::locate(overrides).config;
  } catch (const Error&) {
    return;  // The last good config serves until the next burst.
  }
}

// Listens for readers while there is something to vouch for, unless another watcher does.
void keep_listening(std::optional<os::Listener>& listener, const os::Watcher& watcher,
                    const std::string& directory) {
  try {
    if (!watcher.sees_all()) return listener.reset();
    if (!listener) listener.emplace(directory);
  } catch (const Error&) {
    listener.reset();  // The next change brings another try.
  }
}

void run(Context& context) {
  // By whole paths, since our own directory may be removed and made again.
  config::Overrides overrides = context.overrides();
  overrides.root = os::real_path(overrides.root);
  if (overrides.config_file)
    overrides.config_file = os::join_path(os::current_directory(), *overrides.config_file);
  config::Location location = context.locate();
  location.directory = os::real_path(location.directory);
  const auto open_as = [&](store::CacheUse use) -> store::Store& {
    context.console().restart_progress();
    reread_config(overrides, location);
    return context.open_project(location, use).store();
  };
  const auto open_store = [&]() -> store::Store& { return open_as(store::CacheUse::watch); };
  // The watch comes first, so that nothing can change unseen while we take stock.
  os::Watcher watcher(location.directory);
  store::Monitor monitor(context.console());
  store::Replacement replacement(location.directory);
  std::optional<os::Listener> listener;
  const auto update = [&](os::Burst burst) {
    if (burst.everything) listener.reset();  // It may be in a directory that has been moved away.
    if (!context.args().has(global::no_cache)) keep_listening(listener, watcher, location.directory);
    if (replacement.may_be_going_on(burst)) return monitor.observe(open_as(store::CacheUse::bypass), burst);
    store::Store& store = open_store();
    if (listener && monitor.put_off(store, burst)) return std::vector<store::Event>();
    return monitor.update(store, burst);
  };
  const auto answer = [&](const os::Burst& changes) {
    // A folder above that we may not read could have moved unseen, and then our path leads elsewhere.
    const auto at_path = os::status_of_path(location.directory);
    if (!at_path || at_path->stamp.inode != listener->directory().stamp().inode) return std::string();
    if (replacement.end()) return store::report_text({{}, true});
    return store::report_text(monitor.vouch(changes, open_store));
  };
  update({{}, true});
  context.console().remark("watching " + location.directory);
  while (const auto burst =
             watcher.wait(monitor.is_behind() ? std::optional(std::chrono::seconds(5)) : std::nullopt,
                          {listener ? &*listener : nullptr, answer})) {
    const std::vector<store::Event> events = update(*burst);
    context.console().restart_progress();
    os::Sleeper::stoppably([&] { print_events(context, events); });
  }
}

}  // namespace
}  // namespace watch

constexpr Command watch_command{
    .name = "watch",
    .group = Group::views,
    .options = {watch::options},
    .summary = "Make every read exact and fast, and print changes as they happen",
    .details =
        "An event is created, deleted, meta (a listing changed) or content (nothing listed changed). It runs "
        "until interrupted.",
    .example = "tk watch --json",
    .doing = "watching tickets",
    .run = watch::run,
    .needs_files = true,
};

}  // namespace tk::cli
