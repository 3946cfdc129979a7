#include <page_files.hpp>

#include "tk/render/json_writer.hpp"
#include "tk/ticket/keys.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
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

// What the page must know of tk's own tables: which keys are a ticket's facts, and how to fold what is typed
// as the tickets' text was.
void put_tables(render::Output& out) {
  render::JsonObject tables(out);
  std::vector<ticket::Key> facts;
  std::copy_if(ticket::listed_keys.begin(), ticket::listed_keys.end(), std::back_inserter(facts),
               ticket::is_fact);
  render::put_json_array(tables.key("facts"), facts, [&](ticket::Key key) {
    const ticket::Meaning meaning = meaning_of(key);
    render::JsonObject(out)
        .text("name", name_of(key))
        .text("member", spec_of(key).column)
        .flag("is_time", meaning == ticket::Meaning::time)
        .flag("is_date", meaning == ticket::Meaning::date)
        .close();
  });
  render::JsonObject foldings(tables.key("foldings"));
  for (const auto& [character, folded] : ticket::case_foldings()) foldings.text(character, folded);
  foldings.close();
  tables.close();
}

}  // namespace

void print_page(render::Output& out, std::span<const std::string_view> data, PageData::Use use) {
  std::string frame = ticket::replace_all(page::html, "{{style-hash}}", base64_of_hex(page::css_sha256));
  frame = ticket::replace_all(frame, "{{script-hash}}", base64_of_hex(page::js_sha256));
  frame =
      ticket::replace_all(frame, "{{requests}}", use == PageData::Use::served ? "; connect-src 'self'" : "");
  frame = ticket::replace_all(ticket::replace_all(frame, "{{style}}", page::css), "{{script}}", page::js);
  frame = ticket::replace_all(frame, "{{tables}}", out.capture([&] { put_tables(out); }));

  constexpr std::string_view gap = "{{data}}";
  const std::size_t at = frame.find(gap);
  out.put(std::string_view(frame).substr(0, at));
  for (std::string_view piece : data) {
    // With no `<` in it, nothing in the data can end its element.
    for (std::size_t sign = 0; (sign = piece.find('<')) != std::string_view::npos;
         piece.remove_prefix(sign + 1)) {
      out.put(piece.substr(0, sign));
      out.put("\\u003c");
    }
    out.put(piece);
  }
  out.put(std::string_view(frame).substr(at + gap.size()));
}

void print_html(render::Output& out, app::Projects& projects, const app::View& view) {
  PageData data(PageData::Use::exported);
  const std::vector<PageData::Entry> entries = data.read(out, view);
  const std::string lead = out.draft([&](render::Output& own) {
    render::JsonObject(own)
        .text("project", title_of(projects))
        .text("exported", ticket::time_text(workflow::now()))
        .key("tickets")
        .put('[');
  });
  std::vector<std::string_view> pieces{lead};
  for (const PageData::Entry& entry : entries)
    pieces.insert(pieces.end(), {&entry == entries.data() ? "\n" : ",\n", entry.head, entry.body});
  pieces.emplace_back("]}");
  print_page(out, pieces, PageData::Use::exported);
}

}  // namespace tk::web
