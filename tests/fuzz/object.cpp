// The readers of git's tree and commit objects, which anyone who can push may write.

#include <cstdlib>

#include "tk/git/tree.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace {

using namespace tk;

void expect(bool holds) {
  if (!holds) std::abort();
}

// Each entry is in the object just as it was read.
void try_tree(const git::Object& tree) {
  try {
    for (const auto& [name, entry] : git::Tree::parse(tree)) {
      expect(entry.hash.size() == tree.hash.size());
      std::string written = name + '\0';
      for (std::size_t at = 0; at < entry.hash.size(); at += 2)
        written += static_cast<char>(std::stoi(entry.hash.substr(at, 2), nullptr, 16));
      expect(ticket::contains(tree.bytes, written));
    }
  } catch (const Error& error) {
    expect(error.kind() == Error::Kind::git);
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  for (const std::size_t hash_size : {40U, 64U}) try_tree({std::string(hash_size, '0'), bytes});
  const git::Object commit{"", bytes};
  expect(commit.time() >= ticket::Time());
  expect(ticket::is_utf8(commit.author()) && !ticket::contains(commit.author(), "\n"));
  return 0;
}
