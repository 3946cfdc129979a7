#include <page_files.hpp>

#include "tk/render/json_writer.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/web/page_data.hpp"

namespace tk::web {

// The page is src/web/page. All that depends on the tickets reaches it as one block of JSON.
namespace {

std::string base64_of_hex(std::string_view hex) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  // Three hex digits make two of these. A hash of 64 leaves one, which makes one and its padding.
  for (; !hex.empty(); hex.remove_prefix(std::min<std::size_t>(hex.size(), 3))) {
    const std::string group = (std::string(hex.substr(0, 3)) + "00").substr(0, 3);
    const auto bits = std::stoul(group, nullptr, 16);
    text += {digits[bits >> 6U], hex.size() > 1 ? digits[bits & 63U] : '='};
  }
  return text;
}

}  // namespace

std::string page_around(std::string_view data, PageData::Use use) {
  std::string frame = ticket::replace_all(page::html, "{{style-hash}}", base64_of_hex(page::css_sha256));
  frame = ticket::replace_all(frame, "{{script-hash}}", base64_of_hex(page::js_sha256));
  frame =
      ticket::replace_all(frame, "{{requests}}", use == PageData::Use::served ? "; connect-src 'self'" : "");
  frame = ticket::replace_all(ticket::replace_all(frame, "{{style}}", page::css), "{{script}}", page::js);
  constexpr std::string_view gap = "{{data}}";
  // With no `<` in it, nothing in the data can end its element.
  return frame.replace(frame.find(gap), gap.size(), ticket::replace_all(data, "<", "\\u003c"));
}

void print_html(render::Output& out, std::span<const RowsOf> projects) {
  const std::vector<PageData::Entry> entries = PageData(PageData::Use::exported).read(out, projects);
  const std::string data = out.capture([&] {
    render::JsonObject object(out);
    object.text("project", title_of(projects)).text("exported", ticket::time_text(workflow::now()));
    render::put_json_array(object.key("tickets"), entries, [&](const PageData::Entry& entry) {
      out.put('\n');
      out.put(entry.json);
    });
    object.close();
  });
  out.put(page_around(data, PageData::Use::exported));
}

}  // namespace tk::web
