#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("an error reads as context, cause and line", "[os]") {
  CHECK(std::string(Error::from_errno(EACCES, "reading x").what()) == "reading x: permission denied");
  CHECK(Error::from_errno(ENOSPC, "").cause() == "disk full");
  CHECK(Error::from_errno(ENOENT, "").kind() == Error::Kind::missing);
  const Error error = invalid("bad").at_line(4).during("parsing y");
  CHECK(std::string(error.what()) == "parsing y: bad (line 4)");
  CHECK(error.cause_without_line() == "bad");
}

}  // namespace tk::test
