#include "tk/ticket/reading/parse.hpp"

#include <cstring>
#include <set>

#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/time.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

// `rfind` goes byte by byte, and prose has long lines.
std::string_view whole_lines_of(std::string_view text) {
#ifdef __GLIBC__
  const auto* last = static_cast<const char*>(::memrchr(text.data(), '\n', text.size()));
  return text.substr(0, last == nullptr ? 0 : static_cast<std::size_t>(last - text.data()) + 1);
#else
  return text.substr(0, text.rfind('\n') + 1);
#endif
}

bool has_no_repeats(const std::vector<std::string>& items) {
  return std::all_of(items.begin(), items.end(), [&](const std::string& item) {
    return std::count(items.begin(), items.end(), item) == 1;
  });
}

/// Turns fields into a summary, by the rules of the file's dialect.
class Interpreter {
 public:
  Interpreter(Frontmatter& frontmatter, const Vocabulary& vocabulary, Parsed& parsed)
      : vocabulary_(vocabulary), parsed_(parsed) {
    for (Field& field : frontmatter.fields) {
      if (field.key != Key::unknown) fields_[static_cast<std::size_t>(field.key)] = &field;
    }
  }

  void run(std::string_view id, std::optional<std::string_view> heading) {
    Summary& summary = parsed_.summary;
    read_dialect();
    for (const Key key : format().required) {
      if (!is_set(key)) throw invalid(text_of("missing required field: {}", name_of(key)));
    }
    summary.title = heading ? to_utf8(*heading) : take(Key::title);
    if (!format().keeps_title_indent || has_line_break(summary.title))
      summary.title = one_line(std::move(summary.title));
    if (summary.title.empty() && format().strict)
      throw invalid("missing required field: title (no `# ` heading)");
    read_status();
    read_type();
    read_priority();
    if (is_set(Key::id) && text(Key::id) != id) summary.written_id = take(Key::id);
    for (std::size_t at = static_cast<std::size_t>(Key::title) + 1; at < key_count; ++at) {
      if (const auto key = static_cast<Key>(at); is_set(key)) read(key);
    }
  }

 private:
  void read(Key key) {
    Summary& summary = parsed_.summary;
    const KeySpec<Summary>& spec = spec_of(key);
    if (spec.list != nullptr) return take_items(key, summary.*spec.list);
    if (spec.meaning == Meaning::date) return read_date(key);
    if (spec.meaning == Meaning::time) check_time(key);
    if (spec.text != nullptr) summary.*spec.text = take(key);
  }

  void read_date(Key key) {
    Summary& summary = parsed_.summary;
    const std::string& date = text(key);
    if (read_time(date).time) {
      summary.*spec_of(key).text = one_line(date);
    } else if (!date.empty() && is_digit(date.front()) && date.find_first_of("-/") != std::string::npos) {
      (key == Key::due ? summary.unclear_due : summary.unclear_defer) = one_line(date);
    }
  }

  [[nodiscard]] Field* field(Key key) const { return fields_[static_cast<std::size_t>(key)]; }
  [[nodiscard]] bool is_set(Key key) const {
    return field(key) != nullptr && field(key)->value.kind != Value::Kind::null;
  }
  [[nodiscard]] const std::string& text(Key key) const { return field(key)->value.text; }
  [[nodiscard]] const FileFormat& format() const { return format_of(parsed_.summary.dialect); }
  [[nodiscard]] Error fault(Key key, std::string_view cause, Error::Kind kind = Error::Kind::invalid) const {
    return invalid_at(field(key)->line, text_of("{}: {}", cause, text(key)), kind);
  }

  void doubt(const Error& error) {
    if (!parsed_.doubt) parsed_.doubt = error;
  }

  std::string take(Key key) { return is_set(key) ? std::move(field(key)->value.text) : std::string(); }

  void take_items(Key key, std::vector<std::string>& items) {
    std::vector<std::string>& source = field(key)->value.items;
    // A short list with no repeats, as nearly all are, is spared the set.
    if (items.empty() && source.size() < 8 && has_no_repeats(source)) return items.swap(source);
    std::set<std::string_view> seen;
    std::vector<std::string> merged;
    for (const auto* list : {&items, &source}) {
      for (const std::string& item : *list) {
        if (seen.insert(item).second) merged.push_back(item);
      }
    }
    items = std::move(merged);
  }

  void read_dialect() {
    parsed_.summary.dialect = is_set(Key::schema_version) ? Dialect::native : Dialect::classic;
    if (is_set(Key::schema_version) && text(Key::schema_version) != "1" &&
        text(Key::schema_version) != "1.0") {
      throw fault(Key::schema_version, "unsupported schema_version");
    }
  }

  void read_status() {
    auto status = vocabulary_.find(text(Key::status));
    if (!status && format().strict) throw fault(Key::status, "invalid status", Error::Kind::unknown_status);
    parsed_.summary.status = status ? std::move(*status) : Status{take(Key::status), Stage::other};
  }

  void read_type() {
    if (!is_set(Key::type)) return;
    auto type = vocabulary_.find_type(text(Key::type));
    if (!type && format().strict) throw fault(Key::type, "invalid type");
    parsed_.summary.type = type ? std::move(*type) : take(Key::type);
  }

  void read_priority() {
    if (!is_set(Key::priority)) return;
    const auto priority = priority_of(text(Key::priority));
    if (format().strict &&
        (!priority || *priority < format().highest_priority || *priority > lowest_priority)) {
      throw fault(Key::priority, "invalid priority (must be 1-4)");
    }
    if (!priority) doubt(fault(Key::priority, "unknown priority, taken as 2"));
    parsed_.summary.priority = priority.value_or(default_priority);
  }

  void check_time(Key key) {
    const TimeReading reading = read_time(text(key));
    if (reading.ambiguous) {
      doubt(fault(key, text_of("ambiguous date in {} (write it as YYYY-MM-DD)", name_of(key))));
    } else if (!reading.time) {
      const std::string cause = text_of("invalid date in {} (write it as YYYY-MM-DD)", name_of(key));
      if (includes(format().required, key)) throw fault(key, cause);
      doubt(fault(key, cause));
    }
  }

  const Vocabulary& vocabulary_;
  Parsed& parsed_;
  std::array<Field*, key_count> fields_{};
};

std::optional<Parsed> interpret(std::string_view text, Frontmatter& frontmatter, std::string_view id,
                                std::optional<std::string_view> heading, const Vocabulary& vocabulary) {
  std::optional<Parsed> parsed(std::in_place);
  const std::size_t whole_lines =
      text.size() <= first_part_size ? text.size() : whole_lines_of(text.substr(0, first_part_size)).size();
  const std::size_t through_title =
      heading ? static_cast<std::size_t>(heading->data() - text.data()) + heading->size() : frontmatter.end;
  parsed->doubt = unknown_code_page(text.substr(0, std::max(whole_lines, through_title)));
  Interpreter(frontmatter, vocabulary, *parsed).run(id, heading);
  return parsed;
}

// `README` is a page of prose whatever it says. `PROJ-12` may be a ticket's ID, and is if it has an `id:` or
// nothing.
bool is_named_as_prose(std::string_view id, std::string_view text) {
  if (std::none_of(id.begin(), id.end(), is_upper) || std::any_of(id.begin(), id.end(), is_lower))
    return false;
  return std::none_of(id.begin(), id.end(), is_digit) ||
         !(trim(text).empty() || text.starts_with("id:") || contains(text, "\nid:"));
}

// With the closing `---` lost, a rule in the body closes the frontmatter, and the title is a comment in it.
std::optional<Error> swallowed_title(std::string_view text, const Frontmatter& frontmatter) {
  for (Lines lines(text.substr(0, frontmatter.end)); lines.next();) {
    if (lines.line().starts_with("# "))
      return invalid_at(lines.number(),
                        "no title, but a heading in the frontmatter: is there no closing --- above it?");
  }
  return std::nullopt;
}

// Tells a ticket that lost its opening line from a page of prose.
void check_is_prose(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char c) { return is_space(c) || c == '\0'; })) {
    throw invalid("no frontmatter found: the file is empty");
  }
  int marker_line = 0;
  for (Lines lines(text); lines.next();) {
    if (marker_line == 0 && lines.line().starts_with("<<<<<<<")) marker_line = lines.number();
    if (!same_word(lines.line().substr(0, 7), "status:")) continue;
    if (marker_line != 0)
      throw invalid_at(marker_line, "no frontmatter found: merge conflict markers", Error::Kind::conflict);
    throw invalid_at(1, "no frontmatter found: the file must start with ---");
  }
}

bool marks_a_ticket(Key key) { return key == Key::id || key == Key::status || key == Key::schema_version; }

// For text whose frontmatter cannot be read: it is closed, and no line looks like a ticket's.
bool is_some_other_page(std::string_view text) {
  int fences = 0;
  for (Lines lines(text); lines.next();) {
    const std::string_view line = trim(lines.line());
    if (line == "---") ++fences;
    if (contains(line, ":") && marks_a_ticket(key_of(trim(line.substr(0, line.find(':')))))) return false;
  }
  return fences >= 2;
}

}  // namespace

void check_file_size(std::uint64_t size) {
  if (size > max_file_size) throw invalid("file too large (max 16 MiB)");
}

std::optional<Parsed> parse(std::string_view bytes, std::string_view id, const Vocabulary& vocabulary) {
  check_file_size(bytes.size());
  std::string storage;
  const std::string_view text = decode_lazily(bytes, storage);
  std::optional<Frontmatter> frontmatter;
  try {
    frontmatter = read_frontmatter(text);
  } catch (const Error&) {
    if (is_some_other_page(text)) return std::nullopt;
    throw;
  }
  if (frontmatter && std::none_of(frontmatter->fields.begin(), frontmatter->fields.end(),
                                  [](const Field& field) { return marks_a_ticket(field.key); }))
    return std::nullopt;
  auto parsed =
      frontmatter ? interpret(text, *frontmatter, id, find_title(text.substr(frontmatter->body)), vocabulary)
                  : std::nullopt;
  if (!parsed && !is_named_as_prose(id, text)) check_is_prose(text);
  if (parsed && parsed->summary.title.empty() && !parsed->doubt)
    parsed->doubt = swallowed_title(text, *frontmatter);
  return parsed;
}

std::optional<Parsed> parse_start(std::string_view bytes, std::string_view id, const Vocabulary& vocabulary) {
  if (is_utf16(bytes) || !contains(bytes, "\n")) return std::nullopt;
  try {
    std::string storage;
    // Whole lines only: a part of one could pass for a title or its underline.
    const std::string_view text = decode_lazily(whole_lines_of(bytes), storage);
    auto frontmatter = read_frontmatter(text);
    const auto heading = frontmatter ? find_title(text.substr(frontmatter->body)) : std::nullopt;
    if (!heading) return std::nullopt;
    return interpret(text, *frontmatter, id, heading, vocabulary);
  } catch (const Error&) {
    return std::nullopt;  // The cut may be to blame.
  }
}

}  // namespace tk::ticket
