#include "tk/cli/context.hpp"
#include "tk/cli/json.hpp"
#include "tk/os/path.hpp"
#include "tk/store/monitor.hpp"

namespace tk::cli {
namespace watch {
namespace {

constexpr Option json{"--json", 0, "", "Print each event as a JSON object"};
constexpr std::array options{&json};

void run(Context& context) {
  store::Store& store = context.any_project().store();
  const std::string path = os::real_path(store.path());
  // The watch comes first, so that nothing can change unseen while we take stock.
  os::Watcher watcher(path);
  store::Monitor monitor(store, context.console());
  context.console().remark("watching " + path);
  Output& out = context.out();
  while (const auto burst = watcher.wait()) {
    context.console().restart_progress();
    for (const store::Event& event : monitor.update(*burst)) {
      const std::string_view kind = store::Event::kind_names.at(static_cast<std::size_t>(event.kind));
      if (context.args().has(json)) {
        JsonObject(out).text("event", kind).text("id", event.id).close();
        out.put('\n');
      } else {
        out.line("{} {}", kind, event.id);
      }
    }
    context.console().restart_progress();
    out.flush();
  }
}

}  // namespace
}  // namespace watch

constexpr Command watch_command{
    .name = "watch",
    .group = Group::views,
    .options = {watch::options},
    .summary = "Keep the cache exact, and print changes as they happen",
    .details =
        "An event is created, deleted, meta (a listing changed) or content (nothing listed changed). It runs "
        "until interrupted.",
    .example = "tk watch --json",
    .doing = "watching tickets",
    .run = watch::run,
};

}  // namespace tk::cli
