#include "timing.hpp"

#include <numeric>

#include "tk/os/clock.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::bench {
namespace {

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace

double timed(const os::CommandLine& command) {
  const os::Stopwatch stopwatch;
  os::Child child(command, {.input = false, .errors = false});
  while (child.take(4096)) {
  }
  if (child.finish().exit_code != 0)
    throw invalid("it failed").during("running " + ticket::join(command, " "));
  return std::chrono::duration<double, std::milli>(stopwatch.elapsed()).count();
}

void run_script(const std::string& script, const std::vector<std::string>& arguments) {
  constexpr const char* identity =
      "export GIT_AUTHOR_NAME=tk GIT_AUTHOR_EMAIL=tk@example.com GIT_COMMITTER_NAME=tk "
      "GIT_COMMITTER_EMAIL=tk@example.com\n";
  os::CommandLine command{"bash", "-ec", identity + script, "bash"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  if (os::run_program(command).exit_code != 0) throw invalid("it failed").during("running" + script);
}

int run_with_tk(int argc, char** argv, const std::function<void(const std::string& tk)>& body) {
  try {
    if (argc != 2) throw invalid("give the path of tk").during("usage");
    body(os::real_path(argv[1]));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

void say_heading(const std::string& title) {
  os::write_stream(os::Stream::output, text_of("{}\n{:<10}{:>10}{:>10}{:>10}{:>8}\n", title, "row",
                                               "median ms", "mean ms", "floor ms", "ratio"));
}

void compare(const std::string& row, const os::CommandLine& ours, const os::CommandLine& floor,
             std::size_t runs, const std::function<void()>& prepare) {
  std::vector<double> times;
  std::vector<double> least;
  for (std::size_t run = 0; run < runs; ++run) {
    prepare();
    times.push_back(timed(ours));
    least.push_back(timed(floor));
  }
  const double mean = std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(runs);
  os::write_stream(os::Stream::output,
                   text_of("{:<10}{:>10.2f}{:>10.2f}{:>10.2f}{:>7.2f}x\n", row, median(times), mean,
                           median(least), median(times) / median(least)));
}

}  // namespace tk::bench
