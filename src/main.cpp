#include <string_view>
#include <vector>

#include "tk/cli/run.hpp"
#include "tk/os/environment.hpp"

int main(int argc, char** argv) {
  tk::os::survive_failed_writes();
  tk::os::end_process(tk::cli::run(std::vector<std::string_view>(argv, argv + argc)));
}
