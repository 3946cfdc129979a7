#include "tk/exchange/records.hpp"

#include "tk/ticket/encoding.hpp"
#include "tk/ticket/text.hpp"

namespace tk::exchange {
namespace {

using store::JsonFields;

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

Error bad_record(const Error& error, int line) {
  // A line within the record's own text would be mistaken for one of the input.
  const bool needs_config = error.cause().starts_with("invalid status");
  return invalid(error.cause_without_line(),
                 text_of("Nothing was imported.{}",
                         needs_config ? " `statuses` in the config can add the word." : ""))
      .at_line(line);
}

}  // namespace tk::exchange
