#include "tk/exchange/export.hpp"
#include "tk/exchange/records.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/editor.hpp"
#include "tk/ticket/parse.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"
#include "tk/workflow/project.hpp"

namespace tk::exchange {
namespace {

using config::JsonFields;
using ticket::Key;
using ticket::Summary;

void read_listed_fields(const JsonFields& object, Summary& summary) {
  object.read("title", summary.title);
  object.read("status", summary.status.word);
  object.read("priority", summary.priority);
  object.read("type", summary.type);
  object.read("created", summary.created);
  object.read_nullable("closed", summary.closed);
  object.read_nullable("parent", summary.parent);
  object.read_nullable("assignee", summary.assignee);
  object.read_nullable("external_ref", summary.external_ref);
  object.read_nullable("blocked_by", summary.blockers);
  object.read_nullable("tags", summary.tags);
  object.read_nullable("links", summary.links);
  object.read_nullable("due", summary.due);
  object.read_nullable("defer", summary.defer);
}

// A record may have been changed on its way, as with `jq '.assignee = "sam"'`. Where a field
// differs from the text it came with, the field wins.
std::string with_changed_fields(const std::string& bytes, const JsonFields& object,
                                const ticket::Vocabulary& vocabulary) {
  const auto parsed = ticket::parse(bytes, "", vocabulary);
  if (!parsed) throw invalid("no frontmatter found");
  const Summary& before = parsed->summary;
  Summary after = before;
  read_listed_fields(object, after);
  if (after == before) return bytes;
  ticket::Editor editor(bytes);
  if (after.title != before.title) editor.set_title(after.title);
  if (after.priority != before.priority) editor.set(Key::priority, std::to_string(after.priority));
  if (after.status != before.status)
    editor.set_status(before.status, vocabulary.find(after.status.word).value_or(after.status),
                      workflow::now());
  for (const auto& [key, member] : {std::pair{Key::type, &Summary::type},
                                    {Key::created, &Summary::created},
                                    {Key::closed, &Summary::closed},
                                    {Key::parent, &Summary::parent},
                                    {Key::assignee, &Summary::assignee},
                                    {Key::external_ref, &Summary::external_ref}}) {
    if (after.*member != before.*member) editor.set(key, after.*member);
  }
  if (after.due != before.due) editor.set_date(ticket::due_key, after.due);
  if (after.defer != before.defer) editor.set_date(ticket::defer_key, after.defer);
  editor.set_items(name_of(Key::tags), after.tags);
  editor.set_items(name_of(Key::links), after.links);
  editor.remove_blockers(ticket::without(before.blockers, after.blockers));
  editor.add_blockers(ticket::without(after.blockers, before.blockers));
  return editor.bytes();
}

std::string from_hex(std::string_view digits) {
  std::string bytes;
  for (std::uint8_t byte = 0; digits.size() >= 2; digits.remove_prefix(2)) {
    std::from_chars(digits.data(), digits.data() + 2, byte, 16);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

}  // namespace

Record from_export(const JsonFields& object, const ticket::Vocabulary& vocabulary) {
  if (object.find("text") == nullptr && object.find("issue_type") != nullptr)
    throw invalid("this is a beads issue",
                  "Put the file at .beads/issues.jsonl, and run `tk migrate-beads`.");
  if (object.find("text") == nullptr && object.find("number") != nullptr && object.find("state") != nullptr)
    throw invalid("this is a GitHub issue", "Add --from github.");
  Record record;
  record.id = object.required("id");
  record.archived = object.is_true("archived");
  if (object.find("text") == nullptr) {
    record.draft.summary.title = object.required("title");
    read_listed_fields(object, record.draft.summary);
    object.read("description", record.draft.description);
    return record;
  }
  // JSON cannot hold the stray bytes of a file that mixes encodings, so they come beside the text.
  const std::string exact = from_hex(object.text("text_hex"));
  ticket::Document document{
      ticket::to_utf8(exact) == object.text("text") ? exact : object.text("text"),
      {ticket::Charset::utf8, object.is_true("byte_order_mark"), object.is_true("carriage_returns")}};
  if (const std::string name = object.text("charset"); !name.empty()) {
    const auto* charset = std::find(ticket::charset_names.begin(), ticket::charset_names.end(), name);
    if (charset == ticket::charset_names.end()) throw invalid("unknown charset: " + name);
    document.encoding.charset = static_cast<ticket::Charset>(charset - ticket::charset_names.begin());
  }
  record.bytes = with_changed_fields(ticket::encode(document), object, vocabulary);
  return record;
}

void print_json_line(Output& out, const Row& row, std::string_view bytes) {
  const ticket::Document document = ticket::decode(bytes);
  render::put_open_object(out, row);
  out.put(R"(,"text":)");
  render::put_json(out, document.text);
  if (const ticket::Charset charset = document.encoding.charset; charset != ticket::Charset::utf8) {
    out.put(text_of(R"(,"charset":"{}")", ticket::charset_names.at(static_cast<std::size_t>(charset))));
  }
  if (!ticket::is_utf8(document.text)) {
    out.put(R"(,"text_hex":")");
    for (const char byte : document.text) out.put(text_of("{:02x}", static_cast<unsigned char>(byte)));
    out.put('"');
  }
  if (document.encoding.byte_order_mark) out.put(R"(,"byte_order_mark":true)");
  if (document.encoding.carriage_returns) out.put(R"(,"carriage_returns":true)");
  out.put("}\n");
}

}  // namespace tk::exchange
