#include "tk/store/json.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"
#include "tk/workflow/import.hpp"

// Reading each source's JSON into records.
namespace tk::workflow {
namespace {

using store::JsonFields;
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
    editor.set_status(before.status, vocabulary.find(after.status.word).value_or(after.status), now());
  for (const auto& [key, member] : {std::pair{Key::type, &Summary::type},
                                    {Key::created, &Summary::created},
                                    {Key::closed, &Summary::closed},
                                    {Key::parent, &Summary::parent},
                                    {Key::assignee, &Summary::assignee},
                                    {Key::external_ref, &Summary::external_ref}}) {
    if (after.*member != before.*member) editor.set(key, after.*member);
  }
  editor.set_items(name_of(Key::tags), after.tags);
  editor.set_items(name_of(Key::links), after.links);
  for (const std::string& blocker : before.blockers) {
    if (!ticket::includes(after.blockers, blocker)) editor.remove_blocker(blocker);
  }
  for (const std::string& blocker : after.blockers) {
    if (!ticket::includes(before.blockers, blocker)) editor.add_blocker(blocker);
  }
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

Record from_export(const JsonFields& object, const ticket::Vocabulary& vocabulary) {
  Record record;
  record.id = object.required("id");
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

Record from_beads(const JsonFields& object) {
  Record record;
  ticket::Draft& draft = record.draft;
  Summary& summary = draft.summary;
  record.id = object.required("id");
  summary.title = ticket::one_line(object.text("title"));
  if (summary.title.empty()) summary.title = conduct_of(ticket::Dialect::classic).default_title;
  object.read("description", draft.description);
  object.read("design", draft.design);
  object.read("acceptance_criteria", draft.acceptance);
  object.read("notes", draft.notes);
  if (!object.text("status").empty()) object.read("status", summary.status.word);
  if (!object.text("issue_type").empty()) object.read("issue_type", summary.type);
  object.read("priority", summary.priority);
  object.read("assignee", summary.assignee);
  object.read("external_ref", summary.external_ref);
  object.read("created_at", summary.created);
  object.read("closed_at", summary.closed);
  object.read("labels", summary.tags);
  for (const auto* item : object.items("dependencies")) {
    const JsonFields dependency(*item);
    const std::string target = dependency.required("depends_on_id");
    const std::string type = dependency.text("type");
    if (type == "blocks") ticket::add_once(summary.blockers, target);
    if (type == "related") ticket::add_once(summary.links, target);
    if (type == "parent-child" && summary.parent.empty()) summary.parent = target;
  }
  return record;
}

Record from_github(const JsonFields& object) {
  Record record;
  Summary& summary = record.draft.summary;
  const std::string number = object.required("number");
  if (!ticket::to_number<std::uint64_t>(number)) throw invalid("invalid number: " + number);
  record.id = "gh-" + number;
  record.known_by_reference = true;
  summary.external_ref = object.text("url").empty() ? record.id : object.text("url");
  summary.title = ticket::one_line(object.required("title"));
  object.read("body", record.draft.description);
  if (ticket::same_word(object.text("state"), "closed")) summary.status.word = "closed";
  object.read("createdAt", summary.created);
  object.read("closedAt", summary.closed);
  for (const auto* label : object.items("labels")) {
    const std::string name = JsonFields(*label).required("name");
    ticket::add_once(summary.tags, name);
    const ticket::Type type =
        ticket::same_word(name, "enhancement") ? ticket::Type::feature : ticket::type_of(name);
    if (type != ticket::Type::other && summary.type == name_of(ticket::Type::task))
      summary.type = name_of(type);
  }
  if (const auto assignees = object.items("assignees"); !assignees.empty())
    summary.assignee = JsonFields(*assignees.front()).required("login");
  return record;
}

/// Takes JSON values off the front of a text, keeping count of its lines.
class Input {
 public:
  explicit Input(std::string_view text) : rest_(text) { skip(0); }

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] int line() const { return line_; }

  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    skip(1);
    return true;
  }

  void take_value(rapidjson::Document& document) {
    skip(store::parse_json(rest_, store::JsonStyle::leading, line_, document));
  }

 private:
  void skip(std::size_t size) {
    const std::string_view skipped =
        rest_.substr(0, rest_.size() - ticket::trim_start(rest_.substr(size)).size());
    line_ += static_cast<int>(std::count(skipped.begin(), skipped.end(), '\n'));
    rest_.remove_prefix(skipped.size());
  }

  std::string_view rest_;
  int line_ = 1;
};

}  // namespace

// One value after another is JSON Lines, and `gh` writes an array. Either form will do for any source.
std::vector<Record> read_records(std::string_view bytes, Source source,
                                 const ticket::Vocabulary& vocabulary) {
  const std::string text = ticket::decode_input(bytes);
  Input input(text);
  std::vector<Record> records;
  const bool in_array = input.take('[');
  while (in_array ? !input.take(']') : !input.done()) {
    int line = input.line();
    try {
      if (in_array && !records.empty() && !input.take(',')) throw invalid("bad JSON: missing a comma or ']'");
      line = input.line();
      rapidjson::Document document;
      input.take_value(document);
      const JsonFields object(document);
      if (source == Source::jsonl) records.push_back(from_export(object, vocabulary));
      if (source == Source::beads) records.push_back(from_beads(object));
      if (source == Source::github) records.push_back(from_github(object));
      records.back().line = line;
    } catch (const Error& error) {
      throw bad_record(error, line);
    }
  }
  if (!input.done()) throw bad_record(invalid("bad JSON: text after the array"), input.line());
  return records;
}

}  // namespace tk::workflow
