#include "tk/cli/commands.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/process.hpp"
#include "tk/web/site.hpp"

namespace tk::cli {
namespace serving {
namespace {

constexpr Option port{"--port", 0, "N", "Listen on this port, in place of any that is free"};
constexpr Option no_open{"--no-open", 0, "", "Do not open the browser"};
constexpr std::array options{&port, &no_open};

// It may run for as long as the browser does.
void open_browser(Context& context, const std::string& address) {
  for (const std::string_view name :
       {os::variable("BROWSER").value_or(""), std::string_view("xdg-open"), std::string_view("open")}) {
    if (name.empty() || !(os::is_program(std::string(name)) || os::find_program(name))) continue;
    os::run_program({"sh", "-c", R"("$0" "$1" </dev/null >/dev/null 2>&1 &)", std::string(name), address});
    return;
  }
  context.console().remark("note: no browser was found; set BROWSER, or open that address yourself");
}

void run(Context& context) {
  const std::size_t number = context.args().count(port).value_or(0);
  if (number > UINT16_MAX) throw invalid("--port must be at most 65535");
  const app::Selection selection = selection_from(context);
  // An unknown word is to be met before the page is served.
  app::list(context.projects(), selection, {.limit = 1});
  context.projects().use_inbox();
  web::Site site(context.projects(), selection, context.out());
  web::run_session(site, static_cast<std::uint16_t>(number), [&](const std::string& address) {
    context.out().line("{}", address);
    context.out().flush();
    if (!context.out().is_terminal()) return;
    context.console().remark("Whoever has that address can change these tickets. Ctrl-C stops it.");
    if (!context.args().has(no_open)) open_browser(context, address);
  });
}

}  // namespace
}  // namespace serving

constexpr Command web_command{
    .name = "web",
    .group = Group::views,
    .options = {serving::options, filter::options},
    .summary = "Serve a live board to your browser",
    .details = "It prints its address, which only this machine can reach, and runs until it is interrupted.",
    .example = "tk web --unfinished",
    .doing = "serving the board",
    .run = serving::run,
    .yields_to_plugin = true,
    .needs_files = true,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::always,
};

}  // namespace tk::cli
