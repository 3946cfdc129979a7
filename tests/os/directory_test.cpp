#include "tk/os/directory.hpp"

#include "support/sandbox.hpp"
#include "tk/os/system.hpp"

namespace tk::test {

TEST_CASE("a directory is removed where unlinking it gives EPERM, as POSIX has it", "[os]") {
  class Posix final : public os::System {
    Result remove(int directory, const char* name, int flags) override {
      const Result result = System::remove(directory, name, flags);
      return result == -EISDIR ? -EPERM : result;
    }
  } posix;
  const Sandbox box;
  const os::Directory directory = os::Directory::make(box.directory());
  os::Directory::make(box.directory() + "/inner");
  os::System& real = os::exchange_system(posix);
  const std::string error = error_of([&] { directory.remove("inner"); });
  os::exchange_system(real);
  CHECK(error == "(no error)");
  CHECK_FALSE(directory.status("inner", os::Links::refuse));
}

}  // namespace tk::test
