#include "tk/os/socket.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cstddef>

#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/system.hpp"

namespace tk::os {

#ifdef TK_LINUX

namespace {

class Address {
 public:
  explicit Address(const Directory& directory) {
    struct stat status {};
    ::fstat(directory.descriptor(), &status);
    // The zero byte before it puts the name in Linux's abstract namespace.
    const std::string name = "tk-watch/" + std::to_string(::geteuid()) + '/' + std::to_string(status.st_dev) +
                             '/' + std::to_string(status.st_ino);
    size_ = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 +
                                   name.copy(&address_.sun_path[1], sizeof address_.sun_path - 1));
  }

  [[nodiscard]] const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&address_); }
  [[nodiscard]] socklen_t size() const { return size_; }

 private:
  sockaddr_un address_{AF_UNIX, {}};
  socklen_t size_;
};

bool is_our_user(const File& socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  return ::getsockopt(socket.descriptor(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
         peer.uid == ::geteuid();
}

File new_socket() { return File(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)); }

}  // namespace

Listener::Listener(const std::string& directory_path)
    : directory_(Directory::open_existing(directory_path)), socket_(new_socket()) {
  const Address address(directory_);
  if (!socket_ || ::bind(socket_.descriptor(), address.get(), address.size()) != 0 ||
      ::listen(socket_.descriptor(), SOMAXCONN) != 0)
    throw Error::from_errno(errno, "making a socket");
}

File Listener::accept() const {
  File caller(::accept4(socket_.descriptor(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  return caller && is_our_user(caller) ? std::move(caller) : File();
}

void Listener::tell(const File& caller, std::string_view message) {
  ::send(caller.descriptor(), message.data(), message.size(), MSG_NOSIGNAL);
}

std::optional<std::string> ask_listener(const Directory& directory, std::chrono::milliseconds patience) {
  const File socket = new_socket();
  const Address address(directory);
  if (!socket || ::connect(socket.descriptor(), address.get(), address.size()) != 0 || !is_our_user(socket))
    return std::nullopt;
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

Listener::Listener(const std::string& directory_path) : directory_(Directory::open_existing(directory_path)) {
  throw Error::from_errno(ENOSYS, "making a socket");
}

File Listener::accept() const { return {}; }

void Listener::tell(const File& /*caller*/, std::string_view /*message*/) {}

std::optional<std::string> ask_listener(const Directory& /*directory*/,
                                        std::chrono::milliseconds /*patience*/) {
  return std::nullopt;
}

#endif

}  // namespace tk::os
