#include "timing.hpp"

#include <numeric>

#include "tk/os/clock.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text.hpp"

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
