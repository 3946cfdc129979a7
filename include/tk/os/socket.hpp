#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "tk/os/directory.hpp"

/// A local channel with one message: whoever connects is told something, and the connection ends.
/// It is a Unix socket with no file, named after a directory and the user. Anyone could take such a name, so
/// each end asks the kernel whose the other is.
namespace tk::os {

/// Listens for those who ask about a directory, which it keeps open so that no other can get its inode.
class Listener {
 public:
  /// Throws if it cannot, as when another listens already.
  explicit Listener(const std::string& directory_path);

  [[nodiscard]] const Directory& directory() const { return directory_; }
  /// Readable when someone is waiting.
  [[nodiscard]] int descriptor() const { return socket_.descriptor(); }
  /// One who is waiting, if anyone is and they are our user.
  [[nodiscard]] File accept() const;
  /// Sends as much as goes without waiting. A caller who has gone is no fault.
  static void tell(const File& caller, std::string_view message);

 private:
  Directory directory_;

  File socket_;
};

/// What our user's listener says within `patience`. Nothing if there is none.
std::optional<std::string> ask_listener(const Directory& directory, std::chrono::milliseconds patience);

}  // namespace tk::os
