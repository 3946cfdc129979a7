// Times tk as a whole process beside bench_floor, one run of each in turn, so that both meet the
// same noise.
//
//   bench_process TK FLOOR TICKETS [ROW...]

#include "generator.hpp"
#include "timing.hpp"
#include "tk/os/clock.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::bench {
namespace {

using os::CommandLine;

class Session {
 public:
  Session(std::string program, std::string floor, std::size_t tickets, std::vector<std::string> rows)
      : program_(std::move(program)),
        floor_(std::move(floor)),
        tickets_(tickets),
        rows_(std::move(rows)),
        root_(generated_project(tickets)),
        directory_(root_ + "/.tickets") {}

  void run() {
    os::Directory::make(root_ + "/floor");
    output({"repair", "--rebuild-cache"});
    say_heading(text_of("{} tickets", tickets_));
    const std::string last = std::string(
        ticket::trim(output({"ls", "--status", "open", "--reverse", "--limit", "1", "--field", "id"})));
    printing("page", {"ls", "--status", "open", "--limit", "100"}, 1000);
    printing("show", {"show", last}, 1000);
    printing("open", {"ls", "--status", "open"}, scaled(200));
    printing("json", {"ls", "--json"}, scaled(100));
    printing("ready", {"ready"}, scaled(200));
    printing("next", {"ready", "--limit", "1"}, scaled(500));
    printing("closed", {"closed"}, scaled(500));
    writing();
    const auto tickets = os::Directory::make(directory_);
    measure("reconcile", {"ls", "--limit", "1"}, {"stat", directory_}, scaled(30),
            [&] { static_cast<void>(tickets.set_mtime(os::now())); });
    measure("verify", {"--verify", "ls", "--limit", "1"}, {"stat", directory_}, scaled(30));
    measure("cold", {"ls", "--limit", "1"}, {"read", directory_}, scaled(30),
            [&] { tickets.remove(".cache"); });
    measure("search", {"search", "zebra"}, {"read", directory_}, scaled(30));
    measure("check", {"check"}, {"read", directory_}, scaled(30));
    measure("query", {"query"}, {"read", directory_}, scaled(30));
    measure("export", {"export"}, {"read", directory_}, scaled(30));
    measure("html", {"export", "--format", "html"}, {"read", directory_}, scaled(10));
    classic();
  }

 private:
  void classic() {
    if (!is_wanted("classic") && !is_wanted("watched")) return;
    const CommandLine page{"ls", "--status", "open", "--limit", "100"};
    root_ = generated_project(tickets_, ticket::Dialect::classic);
    output({"repair", "--rebuild-cache"});
    measure("classic", page, {"stat", root_ + "/.tickets"}, scaled(30));
    // The shell passes on the watcher's first line, and stops it when its own input ends.
    os::Child watcher(
        {"sh", "-c",
         R"(exec 3>&1; { "$0" -C "$1" watch >/dev/null 3>&- </dev/null & read -r _; kill $!; } 2>&3)",
         program_, root_},
        {});
    watcher.take_until('\n');
    printing("watched", page, 500);
    watcher.finish();
  }

  [[nodiscard]] std::size_t scaled(std::size_t runs) const {
    return std::clamp<std::size_t>(runs * 10'000 / tickets_, 5, 1000);
  }
  [[nodiscard]] bool is_wanted(const std::string& row) const {
    return rows_.empty() || ticket::includes(rows_, row);
  }

  [[nodiscard]] CommandLine tk(CommandLine arguments) const {
    arguments.insert(arguments.begin(), {program_, "-C", root_});
    return arguments;
  }

  std::string output(const CommandLine& arguments) const {
    return os::run_program(tk(arguments), {.capture_output = true}).output;
  }

  void measure(
      const std::string& row, const CommandLine& arguments, CommandLine floor, std::size_t runs,
      const std::function<void()>& prepare = [] {}) const {
    if (!is_wanted(row)) return;
    floor.insert(floor.begin(), floor_);
    compare(row, tk(arguments), floor, runs, prepare);
  }

  void printing(const std::string& row, const CommandLine& arguments, std::size_t runs) const {
    if (!is_wanted(row)) return;
    const os::ScratchFile printed(output(arguments));
    measure(row, arguments, {"copy", printed.path()}, runs);
  }

  void writing() const {
    const CommandLine floor{"replace", root_ + "/floor"};
    const auto create = [&] {
      return std::string(ticket::trim(output({"create", "Probe", "--tags", "probe"})));
    };
    const std::string probe = create();
    const std::string other = create();
    measure("start", {"start", probe}, floor, 200, [&] { output({"reopen", "--force", probe}); });
    measure("close", {"close", probe}, floor, 200, [&] { output({"start", "--force", probe}); });
    const std::string first(ticket::trim(output({"claim"})));
    const auto put_back = [&] { output({"status", first, "open", "--force"}); };
    measure("claim", {"claim"}, floor, 200, put_back);
    put_back();
    output({"reopen", "--force", probe});
    output({"dep", probe, other});
    measure("block", {"block", probe, other}, floor, 200, [&] { output({"undep", probe, other}); });
    // Enough in a row that the mean takes in the folds.
    measure("create", {"create", "Probe", "--tags", "probe"}, floor, 1000);
    const auto tickets = os::Directory::make(directory_);
    for (const std::string& id : ticket::split(output({"ls", "--tag", "probe", "--field", "id"}), '\n'))
      tickets.remove(id + ".md");
    output({"repair", "--rebuild-cache"});
  }

  std::string program_;
  std::string floor_;
  std::size_t tickets_;
  std::vector<std::string> rows_;
  std::string root_;
  std::string directory_;
};

}  // namespace
}  // namespace tk::bench

int main(int argc, char** argv) {
  try {
    const std::size_t tickets = argc >= 4 ? tk::ticket::to_number<std::size_t>(argv[3]).value_or(0) : 0;
    if (tickets < 100)
      throw tk::invalid("bench_process TK FLOOR TICKETS [ROW...], with 100 tickets or more").during("usage");
    tk::bench::Session(argv[1], argv[2], tickets, {argv + 4, argv + argc}).run();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
