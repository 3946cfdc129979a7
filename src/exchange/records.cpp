#include "tk/exchange/records.hpp"

#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/project.hpp"

namespace tk::exchange {
namespace {

using config::JsonFields;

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

  void take_value(config::JsonDocument& document) {
    skip(config::parse_json(rest_, config::JsonStyle::leading, line_, document));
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

// Takes one record, or an array of them. `gh api --slurp` puts the arrays of its pages in another.
void take_all(Input& input, const std::function<void()>& take_record, int depth = 0) {
  if (depth == 2 || !input.take('[')) return take_record();
  for (bool first = true; !input.take(']'); first = false) {
    if (!first && !input.take(','))
      throw bad_record(invalid("bad JSON: missing a comma or ']'"), input.line());
    take_all(input, take_record, depth + 1);
  }
}

}  // namespace

// One value after another is JSON Lines, and `gh` writes an array. Either form will do for any format.
Records read_records(std::string_view bytes, InputFormat format, const ticket::Vocabulary& vocabulary) {
  const std::string text = ticket::decode_input(bytes);
  Input input(text);
  const std::string_view first_line = ticket::trim_start(text).substr(0, ticket::trim_start(text).find('\n'));
  if (first_line.find_first_of(",;\t") != std::string_view::npos && first_line.find_first_of("{[") != 0)
    throw invalid("this looks like CSV, which cannot be imported",
                  "Use JSON Lines, as `tk export` writes them.");
  Records result;
  const auto take_record = [&] {
    const int line = input.line();
    try {
      config::JsonDocument document;
      input.take_value(document);
      const JsonFields object(document);
      std::optional<Record> record;
      if (format == InputFormat::jsonl) record = from_export(object, vocabulary, result.left_out);
      if (format == InputFormat::beads) record = from_beads(object, result.left_out);
      if (format == InputFormat::github) record = from_github(object, result.left_out);
      if (record) result.records.emplace_back(std::move(*record)).line = line;
    } catch (const Error& error) {
      throw bad_record(error, line);
    }
  };
  while (!input.done()) take_all(input, take_record);
  if (format == InputFormat::beads) hold_back_as_beads(result);
  return result;
}

void add_note(Record& record, std::string_view time, std::string_view author, std::string_view text) {
  if (ticket::trim(text).empty()) return;
  auto when = ticket::read_time(time).time;
  if (!when) when = ticket::read_time(record.draft.summary.created).time.value_or(workflow::now());
  auto& notes = record.draft.timed_notes;
  const auto later =
      std::partition_point(notes.begin(), notes.end(), [&](const auto& note) { return note.first <= *when; });
  notes.emplace(later, *when, author.empty() ? std::string(text) : text_of("{} wrote:\n\n{}", author, text));
}

Error bad_record(const Error& error, int line) {
  // A line within the record's own text would be mistaken for one of the input.
  const bool needs_config = error.kind() == Error::Kind::unknown_status;
  return invalid(error.cause_without_line(),
                 text_of("Nothing was imported.{}",
                         needs_config ? " `statuses` in the config can add the word." : ""))
      .at_line(line);
}

}  // namespace tk::exchange
