// The least that any program must do for each of tk's jobs, with no checking and no parsing:
//
//   bench_floor copy FILE      write FILE to standard output
//   bench_floor replace DIR    replace one small file in DIR durably
//   bench_floor stat DIR       list DIR, and stat each file on 16 threads
//   bench_floor read DIR       list DIR, and read the start of each file on 16 threads
//
// It uses only the C library, so that it starts as fast as a process can.

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string_view>

namespace {

std::array<char, 65536> block;
std::array<const char*, std::size_t{1} << 21U> names;

struct Job {
  int directory = -1;
  bool reads = false;
  std::size_t count = 0;
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
};

bool copy(int file) {
  for (ssize_t size = 0; (size = ::read(file, block.data(), block.size())) != 0;) {
    if (size < 0 || ::write(STDOUT_FILENO, block.data(), static_cast<std::size_t>(size)) != size)
      return false;
  }
  return true;
}

bool replace(int directory) {
  const int file = ::openat(directory, "next", O_WRONLY | O_CREAT | O_TRUNC, 0666);
  return ::write(file, block.data(), 1024) == 1024 && ::fsync(file) == 0 &&
         ::renameat(directory, "next", directory, "file") == 0 && ::fsync(directory) == 0;
}

bool visit(const Job& job, const char* name) {
  struct stat status {};
  if (!job.reads) return ::fstatat(job.directory, name, &status, 0) == 0;
  std::array<char, 1024> start;
  const int file = ::openat(job.directory, name, O_RDONLY);
  return ::fstat(file, &status) == 0 && ::read(file, start.data(), start.size()) >= 0 && ::close(file) == 0;
}

void* work(void* argument) {
  constexpr std::size_t step = 64;
  Job& job = *static_cast<Job*>(argument);
  for (std::size_t first = 0; (first = job.next.fetch_add(step)) < job.count;) {
    for (std::size_t at = first; at < first + step && at < job.count; ++at) {
      if (!visit(job, names[at])) job.failed = true;
    }
  }
  return nullptr;
}

bool visit_all(int directory, bool reads) {
  Job job{directory, reads};
  DIR* stream = ::fdopendir(::dup(directory));
  if (stream == nullptr) return false;
  for (const dirent* entry = nullptr; job.count < names.size() && (entry = ::readdir(stream)) != nullptr;) {
    if (entry->d_name[0] != '.') names[job.count++] = ::strdup(entry->d_name);
  }
  std::array<pthread_t, 16> threads{};
  for (pthread_t& thread : threads) {
    if (::pthread_create(&thread, nullptr, work, &job) != 0) std::abort();
  }
  for (const pthread_t thread : threads) ::pthread_join(thread, nullptr);
  return !job.failed;
}

}  // namespace

int main(int argc, char** argv) {
  const int target = argc == 3 ? ::open(argv[2], O_RDONLY) : -1;
  if (target < 0) return 2;
  const std::string_view job = argv[1];
  if (job == "copy") return copy(target) ? 0 : 1;
  if (job == "replace") return replace(target) ? 0 : 1;
  return visit_all(target, job == "read") ? 0 : 1;
}
