// Any request to `tk web` gets a proper reply. One without the token changes nothing, and none spoils a
// ticket. The input is a byte of choices, then the place, the query, the host, the origin and the body, on a
// line each.

#include <cstdlib>
#include <filesystem>

#include "tk/config/json_reader.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/web/site.hpp"

namespace {

using namespace tk;

constexpr std::string_view host = "127.0.0.1:8000";
constexpr std::string_view sample =
    "---\nschema_version: 1\nid: a\nstatus: open\ntype: task\npriority: 2\ncreated: "
    "2026-01-01T00:00:00Z\n---\n"
    "# One\n\n- [ ] First\n- [x] Second\n";

void expect(bool holds) {
  if (!holds) std::abort();
}

os::HttpRequest request_from(std::string_view input, const std::string& token) {
  const auto choices = static_cast<unsigned char>(input.empty() ? 0 : input.front());
  input.remove_prefix(std::min<std::size_t>(1, input.size()));
  const auto line = [&](unsigned bit, std::string_view lead) {
    const std::string_view text = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(text.size() + 1, input.size()));
    return std::string((choices & bit) != 0 ? lead : "").append(text);
  };
  return {(choices & 1U) != 0, line(2, token), line(0, ""), line(4, host), line(8, "http://127.0.0.1:8000"),
          std::string(input)};
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const os::SocketFolder root;
  const std::string tickets = root.path() + "/.tickets";
  std::filesystem::remove_all(tickets);
  os::Directory::make(tickets).create("a.md").write(sample);
  app::Projects projects({.overrides = {{}, {}, {}, root.path()}, .cache_use = store::CacheUse::bypass});
  const render::Output out([] {});
  web::Site site(projects, {}, out);
  const std::string address = site.address(8000);
  const std::string token = address.substr(address.find(host) + host.size());
  site.refresh();

  const os::HttpRequest request = request_from({reinterpret_cast<const char*>(data), size}, token);
  const auto reply = site.answer(request);
  const int status = reply ? reply->status : 200;
  expect(status == 200 || status == 403 || status == 404);
  expect(status == 403 || request.path.starts_with(token));
  expect((status == 200 && request.is_post) || os::read_file(tickets + "/a.md") == sample);
  if (reply && reply->type.starts_with("application/json")) {
    config::JsonDocument document;
    config::parse_json(reply->body, config::JsonStyle::strict, 1, document);
  }
  // A ticket that cannot be read would be the page's trouble.
  const auto all = site.answer({false, token + "changes", "0", std::string(host)});
  expect(all && ticket::contains(all->body, R"("trouble":"")"));
  return 0;
}
