#include "support/rig.hpp"

namespace tk::test {

// The sanitizers reserve far more than these, and macOS ignores the limit.
#if defined(TK_LINUX) && !defined(TK_SANITIZED)
TEST_CASE("a cold build that fits a limit on memory fits every higher one", "[os]") {
  const Sandbox box;
  box.put_many(2000);
  CHECK(box.shell("for megabytes in 30 40 80 130 600 1100; do rm -f .tickets/.cache; (ulimit -v "
                  "${megabytes}000; tk ls --count); done | xargs") == "2000 2000 2000 2000 2000 2000\n");
}

TEST_CASE("a long list needs little memory where it can have no huge pages", "[os]") {
  const Sandbox box;
  box.put_many(4200);
  CHECK(box.shell("tk ls >/dev/null; tk --verify ls >/dev/null; ulimit -d 3000; tk ready --count") ==
        "4200\n");
}

TEST_CASE("an export or import that runs out of memory says so", "[os]") {
  const Sandbox box;
  box.put("a", {.body = std::string(os::mebibytes(3), '"')});
  const std::string command = GENERATE("export", "--ticket-dir new$megabytes import all");
  CHECK(box.shell("tk export >all; for megabytes in $(seq 4 2 60); do (ulimit -d ${megabytes}000; tk " +
                  command + " >/dev/null 2>&1 && echo 0 || echo $?); done | sort -u") == "0\n1\n");
}
#endif

#if defined(TK_LINUX) && !defined(TK_SANITIZED)
TEST_CASE("a ticket is created where renameat2 is forbidden", "[os]") {
  const Sandbox box;
  for (const char* code : {"EPERM", "EOPNOTSUPP", "ENOSYS"})
    box.shell(text_of("strace -f -o /dev/null -e inject=renameat2:error={} tk create T", code));
  CHECK(box.ids().size() == 3);
}
#endif

}  // namespace tk::test
