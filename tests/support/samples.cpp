#include "support/samples.hpp"

#include "support/catch.hpp"

namespace tk::test {

std::string native(const std::string& id, const Sample& sample) {
  const bool needs_time = sample.status == "closed" && !contains(sample.extra, "closed:");
  return text_of(
      "---\nid: {}\nschema_version: 1\nblocked-by: {}\ncreated: 2026-02-01T09:00:00Z\npriority: {}\nstatus: "
      "{}\n{}type: {}\n{}---\n# {}\n{}",
      id, sample.blockers, sample.priority, sample.status, needs_time ? "closed: 2026-02-02T09:00:00Z\n" : "",
      sample.type, sample.extra, sample.title.empty() ? "About " + id : sample.title, sample.body);
}

std::string classic(const std::string& id, const Sample& sample) {
  return text_of(
      "---\nid: {}\nstatus: {}\ndeps: {}\nlinks: []\ncreated: 2026-02-01T09:00:00Z\ntype: {}\npriority: "
      "{}\n{}---\n# {}\n{}",
      id, sample.status, sample.blockers, sample.type, sample.priority, sample.extra,
      sample.title.empty() ? "About " + id : sample.title, sample.body);
}

std::string numbered(std::size_t number) { return text_of("t{:04}", number); }

void check_has(const std::string& text, const std::string& part, int line) {
  INFO("line " << line << ": looking for\n" << part << "\nin\n" << text);
  CHECK(contains(text, part));
}

}  // namespace tk::test
