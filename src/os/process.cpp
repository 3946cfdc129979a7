#include "tk/os/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it

namespace tk::os {
namespace {

/// The signals we ignore, at least while a child runs. A child gets their default actions back.
constexpr std::array ignored_signals{SIGPIPE, SIGXFSZ, SIGINT, SIGQUIT};

struct Pipe {
  File reading;
  File writing;
};

Pipe make_pipe() {
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0) throw Error::from_errno(errno, "making a pipe");
  const std::array<File, 2> first{File(ends[0]), File(ends[1])};
  // Moved clear of the standard streams, in case we were started with one closed.
  Pipe pipe{File(::fcntl(ends[0], F_DUPFD_CLOEXEC, 3)), File(::fcntl(ends[1], F_DUPFD_CLOEXEC, 3))};
  if (!pipe.reading || !pipe.writing) throw Error::from_errno(errno, "making a pipe");
  return pipe;
}

std::vector<char*> argument_vector(const CommandLine& command) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  return arguments;
}

/// Sets a signal's action until the end of the scope.
class SignalAction {
 public:
  SignalAction(int signal, void (*action)(int)) : signal_(signal), earlier_(std::signal(signal, action)) {}
  SignalAction(const SignalAction&) = delete;
  SignalAction& operator=(const SignalAction&) = delete;
  ~SignalAction() { std::signal(signal_, earlier_); }

 private:
  int signal_;
  void (*earlier_)(int);
};

pid_t spawn(const CommandLine& command, const File& input, const File& output, bool discard_errors) {
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  if (input) ::posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  if (output) ::posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  if (discard_errors) ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigset_t defaults;
  sigemptyset(&defaults);
  for (const int signal : ignored_signals) sigaddset(&defaults, signal);
  ::posix_spawnattr_setsigdefault(&attributes, &defaults);
  ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t child = 0;
  const int code = ::posix_spawnp(&child, command[0].c_str(), &actions, &attributes,
                                  argument_vector(command).data(), environ);
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw Error::from_errno(code, "running " + command[0]);
  return child;
}

// Feeds and drains together: a child blocked on a full output pipe stops reading its input.
std::string exchange(File to_child, std::string_view input, File from_child) {
  std::string output;
  std::array<char, 16384> buffer{};
  if (to_child) ::fcntl(to_child.descriptor(), F_SETFL, O_NONBLOCK);
  while (true) {
    if (input.empty()) to_child = File();
    if (!to_child && !from_child) return output;
    std::array<pollfd, 2> waiting{
        {{to_child.descriptor(), POLLOUT, 0}, {from_child.descriptor(), POLLIN, 0}}};
    if (::poll(waiting.data(), waiting.size(), -1) < 0 && errno != EINTR) {
      throw Error::from_errno(errno, "waiting for a program");
    }
    if (waiting[0].revents != 0) {
      const ssize_t count = ::write(to_child.descriptor(), input.data(), input.size());
      if (count >= 0) input.remove_prefix(static_cast<std::size_t>(count));
      if (count < 0 && errno != EAGAIN && errno != EINTR) input = {};  // It has read all it wants.
    }
    if (waiting[1].revents != 0) {
      const std::size_t count = from_child.read_some(buffer);
      output.append(buffer.data(), count);
      if (count == 0) from_child = File();
    }
  }
}

}  // namespace

ChildResult run_program(const CommandLine& command, const ChildStreams& streams) {
  Pipe input = streams.input ? make_pipe() : Pipe{};
  Pipe output = streams.capture_output ? make_pipe() : Pipe{};
  // With SIGCHLD ignored, which can be inherited, there would be no exit code to wait for.
  const SignalAction reap(SIGCHLD, SIG_DFL);
  // Ctrl-C in an editor or pager is meant for it, and must not leave it orphaned on the terminal.
  std::optional<SignalAction> interrupt;
  std::optional<SignalAction> quit;
  if (!streams.capture_output) {
    interrupt.emplace(SIGINT, SIG_IGN);  // NOLINT(performance-no-int-to-ptr): inside the macro
    quit.emplace(SIGQUIT, SIG_IGN);      // NOLINT(performance-no-int-to-ptr)
  }
  const pid_t child = spawn(command, input.reading, output.writing, streams.discard_errors);
  input.reading = File();
  output.writing = File();
  ChildResult result;
  result.output = exchange(std::move(input.writing), streams.input.value_or(""), std::move(output.reading));
  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw Error::from_errno(errno, "waiting for a program");
  }
  result.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return result;
}

void become_program(const CommandLine& command) {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_DFL);
  // execvp, unlike execv, also runs a script that has no #! line.
  ::execvp(command[0].c_str(), argument_vector(command).data());
  const int code = errno;
  throw Error::from_errno(code, "running " + command[0]);
}

std::vector<std::string> search_path() {
  std::vector<std::string> directories;
  std::string_view rest = variable("PATH").value_or("");
  while (!rest.empty()) {
    const std::string_view directory = rest.substr(0, rest.find(':'));
    // An empty entry means the current directory, where a cloned project could offer a program.
    if (!directory.empty()) directories.emplace_back(directory);
    rest.remove_prefix(std::min(rest.size(), directory.size() + 1));
  }
  return directories;
}

bool is_program(const std::string& path) {
  if (::access(path.c_str(), X_OK) != 0) return false;
  const auto status = status_of_path(path);
  return status && status->kind == FileKind::regular;
}

std::optional<std::string> find_program(std::string_view name) {
  for (const std::string& directory : search_path()) {
    std::string path = text_of("{}/{}", directory, name);
    if (is_program(path)) return path;
  }
  return std::nullopt;
}

std::string own_path(std::string_view started_as) {
  // The last part is kept as typed: a link named `ticket` chooses the classic dialect.
  const std::string path = started_as.find('/') != std::string_view::npos
                               ? std::string(started_as)
                               : find_program(started_as).value_or("");
  if (path.empty() || !is_program(path)) return real_path("/proc/self/exe");
  return join_path(real_path(parent_path(path)), base_name(path));
}

}  // namespace tk::os
