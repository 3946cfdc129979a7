#include <set>

#include "tk/exchange/export.hpp"
#include "tk/exchange/records.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/project.hpp"

namespace tk::exchange {
namespace {

using config::JsonFields;
using ticket::Key;
using ticket::Summary;

void read_listed_fields(const JsonFields& object, Summary& summary) {
  object.read("status", summary.status.word);
  object.read("priority", summary.priority);
  for (const Key key : ticket::listed_keys) {
    const ticket::KeySpec<Summary>& spec = spec_of(key);
    const std::string name(spec.column);
    if (spec.list != nullptr) object.read_nullable(name.c_str(), summary.*spec.list);
    if (spec.text == nullptr) continue;
    // What every ticket has cannot be taken away by a null.
    if (spec.listed == ticket::Listed::always) {
      object.read(name.c_str(), summary.*spec.text);
    } else {
      object.read_nullable(name.c_str(), summary.*spec.text);
    }
  }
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
  const ticket::Calendar today = workflow::calendar();
  for (const Key key : ticket::listed_keys) {
    const ticket::KeySpec<Summary>& spec = spec_of(key);
    if (spec.list != nullptr && key != Key::blocked_by) editor.set_items(spec.name, after.*spec.list);
    if (spec.text == nullptr || key == Key::title || after.*spec.text == before.*spec.text) continue;
    const std::string& text = after.*spec.text;
    const bool is_relative = spec.meaning == ticket::Meaning::date && today.is_relative(text);
    editor.set(key, is_relative ? today.absolute(text, ticket::Calendar::Direction::future) : text);
  }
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

bool is_listed_member(std::string_view name) {
  const ticket::KeySpec<Summary>& spec = spec_of(ticket::key_of(name));
  return name == "archived" || (spec.listed != ticket::Listed::never && spec.column == name);
}

constexpr std::array<std::string_view, 5> file_members{"text", "text_hex", "charset", "byte_order_mark",
                                                       "carriage_returns"};
constexpr std::array<std::string_view, 6> prose_members{"body",       "description", "design",
                                                        "acceptance", "notes",       "fields"};
/// What `show` works out from the ticket and from others.
constexpr std::array<std::string_view, 4> derived_members{"ready", "checklist", "children", "blocking"};

// A note that the body has is not added again.
void read_prose(const JsonFields& object, Record& record) {
  ticket::Draft& draft = record.draft;
  const std::string body = ticket::without_title(object.text("body"));
  const std::string_view below =
      std::string_view(body).substr(std::min(body.size(), body.find_first_not_of("\r\n")));
  object.read("description", draft.description);
  draft.description += text_of("{}{}", draft.description.empty() || below.empty() ? "" : "\n\n", below);
  object.read("design", draft.design);
  object.read("acceptance", draft.acceptance);
  if (object.find("notes") != nullptr && object.find("notes")->IsString())
    return add_note(record, "", "", object.text("notes"));
  std::set<std::string> known;
  if (const auto section = ticket::find_notes_section(body)) {
    for (const ticket::Note& note : section->notes) known.insert(std::string(note.time) + note.text);
  }
  for (const auto* item : object.items("notes")) {
    const std::string time = item->IsString() ? "" : JsonFields(*item).text("time");
    const std::string text = item->IsString() ? config::string_of(*item) : JsonFields(*item).text("text");
    if (!known.contains(time + text)) add_note(record, time, "", text);
  }
}

// Whether a member names what its record waits for, or with true what waits for it.
std::optional<bool> direction_of(std::string name) {
  std::erase_if(name, [](char c) { return c == '-' || c == '_' || c == ' '; });
  name = ticket::lowered(name);
  if (name == "blocks") return true;
  return ticket::includes(std::array{"blockedby", "blockers", "deps", "dependson", "dependencies"}, name)
             ? std::optional(false)
             : std::nullopt;
}

bool read_wish(const JsonFields& object, const std::string& name, Record& record) {
  const auto is_reversed = direction_of(name);
  auto value = is_reversed ? object.flat(name) : std::nullopt;
  if (!value) return false;
  if (value->kind == ticket::Value::Kind::text) value->items = {value->text};
  std::erase(value->items, "");
  record.wishes.push_back({name, std::move(value->items), *is_reversed});
  return true;
}

void read_own_keys(const JsonFields& object, Record& record, LeftOut& left_out) {
  std::set<std::string> seen;
  if (!record.draft.summary.due.empty()) seen.emplace(name_of(Key::due));
  if (!record.draft.summary.defer.empty()) seen.emplace(name_of(Key::defer));
  const auto keep = [&](const JsonFields& from, const std::string& name) {
    const auto value = ticket::can_be_own_key(name) ? from.flat(name) : std::nullopt;
    if (!value || !seen.insert(name).second) return static_cast<void>(++left_out["values of " + name]);
    record.draft.own_lines += ticket::own_line(name, *value);
  };
  const std::vector<std::string> filled = object.filled_names();
  const bool is_shown = object.find("body") != nullptr && object.find("ready") != nullptr;
  for (const std::string& name : object.names()) {
    if (!ticket::includes(derived_members, name)) {
      if (!is_listed_member(name) && !ticket::includes(prose_members, name) &&
          !read_wish(object, name, record))
        keep(object, name);
    } else if (ticket::includes(filled, name) && (!is_shown || name == "children" || name == "blocking")) {
      ++left_out["values of " + name];
    }
  }
  if (object.find("fields") == nullptr) return;
  const JsonFields fields(*object.find("fields"));
  for (const std::string& name : fields.names()) keep(fields, name);
}

}  // namespace

Record from_export(const JsonFields& object, const ticket::Vocabulary& vocabulary, LeftOut& left_out) {
  if (object.find("text") == nullptr && object.find("issue_type") != nullptr)
    throw invalid("this is a beads issue",
                  "Put the file at .beads/issues.jsonl, and run `tk migrate-beads`.");
  if (object.find("text") == nullptr && object.find("number") != nullptr && object.find("state") != nullptr)
    throw invalid("this is a GitHub issue", "Add --from github.");
  Record record;
  record.id = object.find("id") == nullptr && object.find("text") == nullptr ? "" : object.required("id");
  record.archived = object.is_true("archived");
  if (object.find("text") == nullptr) {
    record.is_of_a_plan = true;
    record.draft.summary.title = object.required("title");
    read_listed_fields(object, record.draft.summary);
    for (std::string* date : {&record.draft.summary.due, &record.draft.summary.defer}) {
      // A plan may say `friday`. With an ID, what is no date is kept as it is, and remarked on.
      const bool must_be_date = record.id.empty() || workflow::calendar().is_relative(*date);
      if (must_be_date && !date->empty() && !ticket::read_time(*date).time)
        *date = workflow::calendar().absolute(*date, ticket::Calendar::Direction::future);
    }
    read_prose(object, record);
    read_own_keys(object, record, left_out);
    return record;
  }
  for (const std::string& name : object.filled_names()) {
    if (!is_listed_member(name) && !ticket::includes(file_members, name)) ++left_out["values of " + name];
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
