#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "tk/os/directory.hpp"

/// A local channel with one message: whoever connects is told something, and the connection ends.
/// It is a Unix socket in a directory, so it reaches only those who can see that directory.
namespace tk::os {

/// Listens at `name` in a directory, which it replaces, and removes it again on destruction.
class Listener {
 public:
  /// Throws if it cannot.
  Listener(const std::string& directory_path, std::string name);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

  [[nodiscard]] const Directory& directory() const { return directory_; }
  /// Readable when someone is waiting.
  [[nodiscard]] int descriptor() const { return socket_.descriptor(); }
  /// One who is waiting, if anyone is.
  [[nodiscard]] File accept() const;
  /// Sends as much as goes without waiting. A caller who has gone is no fault.
  static void tell(const File& caller, std::string_view message);

 private:
  Directory directory_;
  std::string name_;
  File socket_;
  std::uint64_t inode_ = 0;
};

/// What the listener at `name` says within `patience`. Nothing if there is none, which takes one system
/// call to find out. The socket of one that has died is removed.
std::optional<std::string> ask_listener(const Directory& directory, const char* name,
                                        std::chrono::milliseconds patience);

}  // namespace tk::os
