#include "tk/os/temp_file.hpp"

#include "support/sandbox.hpp"
#include "tk/os/directory.hpp"

namespace tk::test {

TEST_CASE("a temporary file is published or gone, and can refuse to overwrite", "[os]") {
  const Sandbox box;
  const os::Directory directory = os::Directory::make(box.root());
  box.write("taken", "old");

  {
    os::TempFile temp(directory, "temp");
    temp.file().write("new");
    CHECK(error_of([&] { temp.publish(directory, "taken", os::Existing::keep); }) ==
          "writing taken: file exists");
  }
  CHECK(box.read("taken") == "old");
  CHECK_FALSE(box.exists("temp"));
}

}  // namespace tk::test
