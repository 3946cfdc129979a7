#include "tk/ticket/merging/compare.hpp"

#include <map>
#include <set>

#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/merging/merge.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

Value text_value(std::string_view text) {
  return text.empty() ? Value{} : Value{Value::Kind::text, std::string(text)};
}

void add_part(Version& version, const Part& part, const Value& value) {
  if (value.text.empty() && value.items.empty()) return;
  const auto known = std::find_if(version.parts.begin(), version.parts.end(),
                                  [&](const auto& one) { return one.first == part; });
  if (known == version.parts.end()) return static_cast<void>(version.parts.emplace_back(part, value));
  for (const std::string& item : value.items) add_once(known->second.items, item);
}

void add_key(Version& version, const Field& field, const Vocabulary& vocabulary) {
  if (field.key == Key::id || field.key == Key::schema_version) return;
  // Beneath a heading, `title:` is not the title.
  if (field.key == Key::unknown || (field.key == Key::title && !version.title().empty()))
    return add_part(version, {Part::Kind::own_key, to_utf8(field.name)}, field.value);
  add_part(version, {Part::Kind::key, std::string(spec_of(field.key).column)},
           plain_value(field.key, field.value, vocabulary));
}

Version readable_version(const Editor& file, const Vocabulary& vocabulary) {
  Version version;
  const std::string body = replace_all(to_utf8(file.body()), "\r\n", "\n");
  std::string prose = body;
  if (const auto section = find_notes_section(body)) {
    for (const Note& note : section->notes) version.notes.emplace_back(note.time, note.text);
    const bool has_preface =
        !trim(std::string_view(body).substr(0, section->first_note).substr(section->content)).empty();
    const std::size_t begin = has_preface ? section->first_note : section->begin;
    prose = text_of("{}\n\n{}", trim_end(std::string_view(body).substr(0, begin)), body.substr(section->end));
  }
  add_part(version, {Part::Kind::key, "title"}, text_value(trim(find_title(prose).value_or(""))));
  for (const Field& field : file.frontmatter().fields) add_key(version, field, vocabulary);
  add_part(version, {Part::Kind::body, "body"}, text_value(trim(without_title(prose))));
  return version;
}

void add_notes(const Version& before, const Version& after, std::vector<Difference>& found) {
  const Part part{Part::Kind::note, "note"};
  std::multiset gone(before.notes.begin(), before.notes.end());
  for (const auto& note : after.notes) {
    if (const auto kept = gone.find(note); kept != gone.end()) {
      gone.erase(kept);
    } else {
      found.push_back({part, {}, text_value(note.second)});
    }
  }
  for (const auto& note : gone) found.push_back({part, text_value(note.second), {}});
}

Value unspoilt_value(const std::vector<Value>& parents, const std::optional<Value>& base,
                     const Value& merged) {
  const auto is_list = [](const Value& value) { return value.text.empty(); };
  if (!base) return includes(parents, merged) || is_list(merged) ? merged : parents.front();
  const Value& ours = parents.front();
  const Value& theirs = parents.back();
  if (is_list(*base) && is_list(ours) && is_list(theirs)) {
    const std::vector<std::string> items = merge_sets({base->items, ours.items, theirs.items});
    if (is_list(merged) && without(items, merged.items).empty() && without(merged.items, items).empty())
      return merged;
    return items.empty() ? Value{} : Value{Value::Kind::list, "", items};
  }
  return agreed<Value>({*base, ours, theirs}).value_or(ours == merged ? theirs : ours);
}

}  // namespace

Value Version::value_of(const Part& part) const {
  for (const auto& [own, value] : parts) {
    if (own == part) return value;
  }
  return {};
}

Version read_version(std::string_view bytes, const std::optional<Error>& fault,
                     const Vocabulary& vocabulary) {
  try {
    check_file_size(bytes.size());
    return readable_version(Editor(bytes), vocabulary);
  } catch (const Error& error) {
    return Version{{{Part{Part::Kind::invalid, "invalid"}, text_value(fault.value_or(error).cause())}}, {}};
  }
}

std::vector<Difference> differences(const Version& before, const Version& after) {
  std::vector<Difference> found;
  const auto compare = [&](const Part& part) {
    Difference difference{part, before.value_of(part), after.value_of(part)};
    const Key key = part.kind == Part::Kind::key ? key_of(part.name) : Key::unknown;
    if (!mean_the_same(key, difference.from, difference.to)) found.push_back(std::move(difference));
  };
  if (const Part fault{Part::Kind::invalid, "invalid"};
      before.value_of(fault) != Value{} || after.value_of(fault) != Value{}) {
    compare(fault);
    return found;
  }
  for (const auto& [part, value] : after.parts) compare(part);
  for (const auto& [part, value] : before.parts) {
    if (after.value_of(part) == Value{}) compare(part);
  }
  add_notes(before, after, found);
  return found;
}

Version unspoilt_merge(const std::vector<Version>& parents, const std::optional<Version>& base,
                       const Version& merged) {
  std::vector<Part> parts;
  Version result;
  const auto note_parts = [&](const Version& version) {
    for (const auto& [part, value] : version.parts) {
      if (!includes(parts, part)) parts.push_back(part);
    }
  };
  note_parts(merged);
  for (const Version& parent : parents) note_parts(parent);
  for (const Part& part : parts) {
    std::vector<Value> values;
    values.reserve(parents.size());
    for (const Version& parent : parents) values.push_back(parent.value_of(part));
    add_part(result, part,
             unspoilt_value(values, base ? std::optional(base->value_of(part)) : std::nullopt,
                            merged.value_of(part)));
  }

  // A note should be there if every parent has it, or if one has added it.
  using Notes = std::multiset<std::pair<std::string, std::string>>;
  const Notes old = base ? Notes(base->notes.begin(), base->notes.end()) : Notes();
  const Notes kept(merged.notes.begin(), merged.notes.end());
  std::map<Notes::key_type, std::size_t> holders;
  for (const Version& parent : parents) {
    for (const auto& note : std::set(parent.notes.begin(), parent.notes.end())) ++holders[note];
  }
  for (const auto& [note, count] : holders) {
    const bool belongs = count == parents.size() || (base ? !old.contains(note) : kept.contains(note));
    if (belongs) result.notes.insert(result.notes.end(), std::max<std::size_t>(kept.count(note), 1), note);
  }
  return result;
}

}  // namespace tk::ticket
