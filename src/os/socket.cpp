#include "tk/os/socket.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>

#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/system.hpp"

namespace tk::os {

#ifdef TK_LINUX

namespace {

// By way of /proc, since an address holds only 108 bytes of path.
class Address {
 public:
  Address(const Directory& directory, std::string_view name) {
    address_.sun_family = AF_UNIX;
    const std::string path =
        "/proc/self/fd/" + std::to_string(directory.descriptor()) + '/' + std::string(name);
    path.copy(address_.sun_path, sizeof address_.sun_path - 1);
  }
  [[nodiscard]] const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&address_); }
  static constexpr socklen_t size = sizeof(sockaddr_un);

 private:
  sockaddr_un address_{};
};

File new_socket() { return File(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)); }

}  // namespace

Listener::Listener(const std::string& directory_path, std::string name)
    : directory_(Directory::open_existing(directory_path)), name_(std::move(name)), socket_(new_socket()) {
  // Under another name until it listens, or a caller could take it for a dead one's.
  const std::string early = text_of("{}-{:x}", name_, random_number());
  if (!socket_ || ::bind(socket_.descriptor(), Address(directory_, early).get(), Address::size) != 0)
    throw Error::from_errno(errno, "making a socket");
  ::fchmodat(directory_.descriptor(), early.c_str(), 0666, 0);
  inode_ = directory_.status(early, Links::refuse).value_or(FileStatus{}).stamp.inode;
  if (::listen(socket_.descriptor(), SOMAXCONN) == 0 &&
      ::renameat(directory_.descriptor(), early.c_str(), directory_.descriptor(), name_.c_str()) == 0)
    return;
  const int code = errno;
  directory_.remove(early);
  throw Error::from_errno(code, "making a socket");
}

File Listener::accept() const {
  return File(::accept4(socket_.descriptor(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
}

void Listener::tell(const File& caller, std::string_view message) {
  ::send(caller.descriptor(), message.data(), message.size(), MSG_NOSIGNAL);
}

std::optional<std::string> ask_listener(const Directory& directory, const char* name,
                                        std::chrono::milliseconds patience) {
  FileStatus status;
  if (system().status_at(directory.descriptor(), name, AT_SYMLINK_NOFOLLOW, status) != 0 ||
      status.kind != FileKind::other)
    return std::nullopt;
  const File socket = new_socket();
  if (!socket) return std::nullopt;
  if (::connect(socket.descriptor(), Address(directory, name).get(), Address::size) != 0) {
    if (errno == ECONNREFUSED) system().remove(directory.descriptor(), name, 0);
    return std::nullopt;
  }
  if (uninterrupted([&] { return system().wait_readable(socket.descriptor(), patience); }) <= 0)
    return std::nullopt;
  // It was sent in one piece, so all of it is there.
  std::string message;
  std::array<char, 1024> buffer;  // Not cleared: it is filled before it is read.
  for (ssize_t size = buffer.size(); size == static_cast<ssize_t>(buffer.size());) {
    size = ::read(socket.descriptor(), buffer.data(), buffer.size());
    message.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  }
  return message;
}

#else

// Without events from the kernel there is nothing to vouch for.

Listener::Listener(const std::string& directory_path, std::string name)
    : directory_(Directory::open_existing(directory_path)), name_(std::move(name)) {
  throw Error::from_errno(ENOSYS, "making a socket");
}

File Listener::accept() const { return {}; }

void Listener::tell(const File& /*caller*/, std::string_view /*message*/) {}

std::optional<std::string> ask_listener(const Directory& /*directory*/, const char* /*name*/,
                                        std::chrono::milliseconds /*patience*/) {
  return std::nullopt;
}

#endif

Listener::~Listener() {
  // Another listener may have taken the name since.
  FileStatus status;
  if (system().status_at(directory_.descriptor(), name_.c_str(), AT_SYMLINK_NOFOLLOW, status) == 0 &&
      status.stamp.inode == inode_)
    system().remove(directory_.descriptor(), name_.c_str(), 0);
}

}  // namespace tk::os
