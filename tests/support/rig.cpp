#include "support/rig.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <cstdlib>
#include <filesystem>

#include "tk/cli/run.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::test {
namespace {

std::filesystem::path path_of_open(int file) {
#ifdef F_GETPATH
  std::array<char, PATH_MAX> path{};
  ::fcntl(file, F_GETPATH, path.data());
  return path.data();
#else
  std::error_code unknown;
  return std::filesystem::read_symlink(text_of("/proc/thread-self/fd/{}", file), unknown);
#endif
}

std::string name_of_open(int file) { return path_of_open(file).filename(); }

std::string without_case(const std::string& name) {
  std::string folded;
  ticket::fold_case(name, folded);
  return folded;
}

}  // namespace

Rig::Rig() : real_(os::exchange_system(*this)), earlier_temporary_directory_(os::temporary_directory()) {
  ::setenv("TMPDIR", environment.at("TMPDIR").c_str(), 1);
  for (const char* name : {"TICKETS_DIR", "TK_DIALECT", "TK_TRACE", "XDG_CONFIG_HOME", "HOME"})
    ::unsetenv(name);
  ::setenv("NO_COLOR", "1", 1);
  // Far enough from any real stamp that none is recent, until a test sets the clock itself.
  clock_[os::Instant::max()] = real_.now() + std::chrono::hours(1);
}

Rig::~Rig() {
  ::setenv("TMPDIR", earlier_temporary_directory_.c_str(), 1);
  os::exchange_system(real_);
}

Outcome Rig::tk(const Strings& arguments) {
  std::vector<std::string_view> words{"tk"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const std::string earlier = os::current_directory();
  os::change_directory(root());
  // If the tests run on a terminal, tk must not notice.
  const os::File terminal(::dup(STDOUT_FILENO));
  ::dup2(os::File(::open("/dev/null", O_WRONLY)).descriptor(), STDOUT_FILENO);
  outcome_ = {};
  calls.clear();
  unsynced_files_.clear();
  unsynced_names_.clear();
  unflushed_files_.clear();
  has_unflushed_names_ = false;
  running_ = true;
  outcome_.code = cli::run(words);
  running_ = false;
  ::dup2(terminal.descriptor(), STDOUT_FILENO);
  os::change_directory(earlier);
  return outcome_;
}

std::string Rig::listing(Strings arguments) {
  arguments.insert(arguments.begin(), "ls");
  const Outcome cached = tk(arguments);
  arguments.emplace_back("--no-cache");
  INFO(cached.err);
  REQUIRE(cached.code == 0);
  REQUIRE(cached.out == tk(arguments).out);
  return cached.out;
}

std::string Rig::trace(const Strings& arguments) {
  ::setenv("TK_TRACE", "1", 1);
  const std::string err = tk(arguments).err;
  ::unsetenv("TK_TRACE");
  const std::size_t start = err.find("cache: path=");
  REQUIRE(start != std::string::npos);
  return err.substr(start + 7, err.find('\n', start) - start - 7);
}

std::size_t Rig::count(Op op, const std::string& ending) const {
  return static_cast<std::size_t>(std::count_if(calls.begin(), calls.end(), [&](const Call& call) {
    return call.op == op && call.name.ends_with(ending);
  }));
}

void Rig::set_clock(std::int64_t second) {
  // The kernel's own tick must turn, so that every real stamp falls clearly on one side.
  const os::Instant boundary = real_.now();
  while (real_.file_clock() <= boundary) {
  }
  if (clock_.erase(os::Instant::max()) > 0)
    clock_[boundary - std::chrono::hours(24)] = os::Instant(std::chrono::seconds(second));
  clock_[boundary] = os::Instant(std::chrono::seconds(second));
}

os::Instant Rig::now() { return clock_.rbegin()->second; }

os::Instant Rig::file_clock() { return now(); }

// A stamp from before the first step was set by tk itself, and is only rounded.
void Rig::restamp(os::FileStatus& status) const {
  if (clock_.contains(os::Instant::max())) return;
  for (os::Instant* time : {&status.stamp.mtime, &status.stamp.ctime}) {
    const auto step = clock_.upper_bound(*time);
    *time = step == clock_.begin() ? os::Instant(std::chrono::floor<std::chrono::seconds>(*time))
                                   : std::prev(step)->second;
  }
}

// A rename changes both of its folders at once.
void Rig::remember_ticket(const std::string& name) {
  if (!name.ends_with(".md")) return;
  for (const std::string folder : {"", "archive/"}) {
    const std::string id = folder + name.substr(0, name.size() - 3);
    unsynced_names_.emplace(id, exists(".tickets/" + id + ".md") ? std::optional(text(id)) : std::nullopt);
  }
}

void Rig::cut_power(bool lose_names) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(directory())) {
    os::FileStatus found;
    real_.status_at(AT_FDCWD, entry.path().c_str(), 0, found);
    const auto safe = unsynced_files_.find(found.stamp.inode);
    if (safe != unsynced_files_.end() && entry.is_regular_file())
      std::filesystem::resize_file(entry.path(), safe->second);
  }
  if (!lose_names) return;
  for (const auto& [id, before] : unsynced_names_) {
    remove(".tickets/" + id + ".md");
    if (before) replace(id, *before);
  }
}

os::System::Result Rig::pass(Op op, const std::string& name, const std::function<Result()>& call) {
  if (running_) {
    const std::lock_guard guard(mutex_);
    calls.push_back({op, std::string(os::base_name(name))});
    const int code = on_call ? on_call(Call(calls.back())) : 0;
    if (code != 0) return -code;
  }
  return call();
}

std::string Rig::real_name(int directory, const std::string& name) const {
  if (!ignores_case) return name;
  std::filesystem::path path =
      directory == AT_FDCWD ? std::filesystem::current_path() : path_of_open(directory);
  for (const std::filesystem::path& part : std::filesystem::path(name)) {
    std::error_code unknown;
    std::filesystem::path found = path / part;
    if (!std::filesystem::exists(found, unknown)) {
      for (const auto& entry : std::filesystem::directory_iterator(path, unknown)) {
        if (without_case(entry.path().filename()) == without_case(part)) found = entry.path();
      }
    }
    path = found;
  }
  return path;
}

os::System::Result Rig::open(int directory, const char* name, int flags, unsigned mode) {
  return pass(Op::open, name,
              [&] { return real_.open(directory, real_name(directory, name).c_str(), flags, mode); });
}

os::System::Result Rig::read(int file, std::span<char> buffer) {
  return pass(Op::read, "",
              [&] { return real_.read(file, buffer.first(std::min(buffer.size(), largest_transfer))); });
}

os::System::Result Rig::write(int file, std::string_view bytes) {
  bytes = bytes.substr(0, largest_transfer);
  if (running_ && file <= STDERR_FILENO) {
    (file == STDOUT_FILENO ? outcome_.out : outcome_.err).append(bytes);
    return static_cast<Result>(bytes.size());
  }
  return pass(Op::write, name_of_open(file), [&] {
    os::FileStatus before;
    real_.status(file, before);
    const std::lock_guard guard(mutex_);
    unsynced_files_.emplace(before.stamp.inode, before.size);
    return real_.write(file, bytes);
  });
}

os::System::Result Rig::sync(int file) {
  return pass(Op::sync, name_of_open(file), [&] {
    os::FileStatus synced;
    real_.status(file, synced);
    const std::lock_guard guard(mutex_);
    unflushed_files_.insert(synced.stamp.inode);
    if (name_of_open(file) == ".tickets") has_unflushed_names_ = true;
    return 0;
  });
}

os::System::Result Rig::flush(int file) {
  return pass(Op::flush, name_of_open(file), [&] {
    const std::lock_guard guard(mutex_);
    for (const std::uint64_t inode : std::exchange(unflushed_files_, {})) unsynced_files_.erase(inode);
    if (std::exchange(has_unflushed_names_, false)) unsynced_names_.clear();
    return 0;
  });
}

os::System::Result Rig::status(int file, os::FileStatus& out) {
  const Result result = pass(Op::status, "", [&] { return real_.status(file, out); });
  restamp(out);
  return result;
}

os::System::Result Rig::status_at(int directory, const char* name, int flags, os::FileStatus& out) {
  const Result result = pass(Op::status, name, [&] {
    return real_.status_at(directory, real_name(directory, name).c_str(), flags, out);
  });
  restamp(out);
  return result;
}

os::System::Result Rig::rename(int from_directory, const char* from, int to_directory, const char* to,
                               Rename how) {
  return pass(Op::rename, to, [&] {
    remember_ticket(to);
    return real_.rename(from_directory, real_name(from_directory, from).c_str(), to_directory,
                        real_name(to_directory, to).c_str(), how);
  });
}

os::System::Result Rig::remove(int directory, const char* name, int flags) {
  return pass(Op::remove, name, [&] {
    remember_ticket(name);
    return real_.remove(directory, real_name(directory, name).c_str(), flags);
  });
}

os::System::Result Rig::make_directory(int directory, const char* name) {
  return pass(Op::make_directory, name,
              [&] { return real_.make_directory(directory, real_name(directory, name).c_str()); });
}

os::System::Result Rig::set_mtime(int file, os::Instant mtime) {
  return pass(Op::set_mtime, "", [&] { return real_.set_mtime(file, mtime); });
}

os::System::Result Rig::set_mode(int file, unsigned mode) {
  return pass(Op::set_mode, "", [&] { return real_.set_mode(file, mode); });
}

os::System::Result Rig::try_lock(int file) {
  return pass(Op::lock, "", [&] { return real_.try_lock(file); });
}

os::System::Result Rig::map(int file, std::size_t size, const char*& out) {
  return pass(Op::map, "", [&] { return real_.map(file, size, out); });
}

os::System::Result Rig::next_entry(DIR* stream, const dirent*& out) {
  return pass(Op::list, "", [&] { return real_.next_entry(stream, out); });
}

os::System::Result Rig::start_thread(pthread_t& thread, void* (*body)(void*), void* argument) {
  return pass(Op::thread, "", [&] { return real_.start_thread(thread, body, argument); });
}

}  // namespace tk::test
