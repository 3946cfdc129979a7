#include <array>
#include <string_view>

#include "tk/os/attend.hpp"

#ifdef __APPLE__
#include <libproc.h>
#else
#include <cstdlib>
#include <filesystem>
#include <map>

#include "tk/os/error.hpp"
#include "tk/os/file.hpp"
#include "tk/os/format.hpp"
#endif

namespace tk::os {

#ifdef __APPLE__

std::vector<int> process_tree(int process) {
  std::vector<int> tree{process};
  for (std::size_t next = 0; next < tree.size(); ++next) {
    std::array<pid_t, 256> children{};
    ::proc_listpids(PROC_PPID_ONLY, static_cast<std::uint32_t>(tree[next]), children.data(), sizeof children);
    for (const pid_t child : children) {
      if (child > 0) tree.push_back(child);
    }
  }
  return tree;
}

bool has_terminal_open(int process) {
  std::array<proc_fdinfo, 256> files{};
  const int size = ::proc_pidinfo(process, PROC_PIDLISTFDS, 0, files.data(), sizeof files);
  for (std::size_t at = 0; size > 0 && at < static_cast<std::size_t>(size) / sizeof(proc_fdinfo); ++at) {
    vnode_fdinfowithpath file{};
    if (files.at(at).proc_fdtype == PROX_FDTYPE_VNODE &&
        ::proc_pidfdinfo(process, files.at(at).proc_fd, PROC_PIDFDVNODEPATHINFO, &file, sizeof file) > 0 &&
        std::string_view(file.pvip.vip_path) == "/dev/tty")
      return true;
  }
  return false;
}

#else

namespace {

// Processes come and go meanwhile, so a failure just ends the list.
std::vector<std::filesystem::path> entries_of(const std::string& folder) {
  std::vector<std::filesystem::path> paths;
  std::error_code gone;
  for (std::filesystem::directory_iterator entry(folder, gone), end; !gone && entry != end;
       entry.increment(gone))
    paths.push_back(entry->path());
  return paths;
}

int number_at(const char* text) { return static_cast<int>(std::strtol(text, nullptr, 10)); }

// The line is `PID (NAME) STATE PARENT ...`, and the name may hold anything.
int parent_of(int process) {
  try {
    const std::string line = read_file(text_of("/proc/{}/stat", process));
    const std::size_t parent = line.rfind(") ") + std::string_view(") S ").size();
    return parent < line.size() ? number_at(&line[parent]) : 0;
  } catch (const Error&) {
    return 0;
  }
}

}  // namespace

std::vector<int> process_tree(int process) {
  std::multimap<int, int> children;
  for (const std::filesystem::path& path : entries_of("/proc")) {
    if (const int other = number_at(path.filename().c_str()); other > 0)
      children.emplace(parent_of(other), other);
  }
  std::vector<int> tree{process};
  for (std::size_t next = 0; next < tree.size(); ++next) {
    while (const auto child = children.extract(tree[next])) tree.push_back(child.mapped());
  }
  return tree;
}

bool has_terminal_open(int process) {
  std::error_code gone;
  for (const std::filesystem::path& path : entries_of(text_of("/proc/{}/fd", process))) {
    if (std::filesystem::read_symlink(path, gone) == "/dev/tty") return true;
  }
  return false;
}

#endif

}  // namespace tk::os
