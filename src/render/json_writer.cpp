#include "tk/render/json_writer.hpp"

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <charconv>
#include <limits>

#include "tk/config/json_reader.hpp"
#include "tk/ticket/keys.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::render {
namespace {

using Buffer = rapidjson::GenericStringBuffer<rapidjson::UTF8<>, config::JsonAllocator>;

template <typename Target>
std::string_view escaped(std::string_view text, Buffer& buffer) {
  const std::string valid = ticket::to_utf8(text);
  rapidjson::Writer<Buffer, rapidjson::UTF8<>, Target> writer(buffer);
  writer.String(valid.data(), static_cast<rapidjson::SizeType>(valid.size()));
  return {buffer.GetString(), buffer.GetSize()};
}

/// Copies into room that is known to be enough, and notes if any text was other than printable ASCII
/// with nothing to escape. Nearly none is, so it is quickest to find out afterwards.
class PlainWriter {
 public:
  explicit PlainWriter(char* room) : begin_(room), at_(room) {}

  void put(std::string_view syntax) {
    std::memcpy(at_, syntax.data(), syntax.size());
    at_ += syntax.size();
  }
  void put_number(int number) { at_ = std::to_chars(at_, at_ + sizeof "-2147483648", number).ptr; }

  // In words, of which the last overlaps the one before.
  void put_text(std::string_view text) {
    put("\"");
    if (text.size() >= 8) {
      for (std::size_t from = 0; from + 8 < text.size(); from += 8) copy<std::uint64_t>(text, from);
      copy<std::uint64_t>(text, text.size() - 8);
    } else if (text.size() >= 4) {
      copy<std::uint32_t>(text, 0);
      copy<std::uint32_t>(text, text.size() - 4);
    } else {
      for (std::size_t from = 0; from < text.size(); ++from) copy<std::uint8_t>(text, from);
    }
    at_ += text.size();
    put("\"");
  }

  /// Prints what was written, unless some of it needs more care.
  bool keep_in(Output& out) const {
    if (special_ != 0) return false;
    out.keep(static_cast<std::size_t>(at_ - begin_));
    return true;
  }

 private:
  template <typename Word>
  void copy(std::string_view text, std::size_t from) {
    Word bytes = 0;
    std::memcpy(&bytes, &text[from], sizeof bytes);
    std::memcpy(at_ + from, &bytes, sizeof bytes);
    // All bytes at once: taking `n` from one below `n` sets its top bit.
    constexpr std::uint64_t ones = std::numeric_limits<Word>::max() / 0xff;
    const std::uint64_t word = bytes;
    const std::uint64_t marks = word | (word + ones) | (word - ones * ' ') | ((word ^ (ones * '"')) - ones) |
                                ((word ^ (ones * '\\')) - ones);
    special_ |= marks & (ones << 7U);
  }

  char* begin_;
  char* at_;
  std::uint64_t special_ = 0;
};

/// The same methods, for any text and with no need for room.
struct CarefulWriter {
  Output& out;

  void put(std::string_view syntax) const { out.put(syntax); }
  void put_number(int number) const { out.put_number(number); }
  void put_text(std::string_view text) const { put_json(out, text); }
};

template <ticket::Key key, typename Writer>
void write_member(Writer& writer, const cache::Row& row, const cache::Details& details) {
  constexpr auto spec = ticket::spec_of<cache::Details>(key);
  const auto lead = [&] {
    writer.put(key == ticket::Key::id ? "{\"" : ",\"");
    writer.put(spec.column);
    writer.put("\":");
  };
  if constexpr (spec.list != nullptr) {
    if (spec.listed == ticket::Listed::if_set && (details.*spec.list).empty()) return;
    lead();
    writer.put("[");
    bool first = true;
    for (const std::string_view word : details.*spec.list) {
      if (!first) writer.put(",");
      first = false;
      writer.put_text(word);
    }
    writer.put("]");
  } else if constexpr (spec.text != nullptr) {
    if (spec.listed == ticket::Listed::if_set && (details.*spec.text).empty()) return;
    lead();
    writer.put_text(details.*spec.text);
  } else if constexpr (key == ticket::Key::priority) {
    lead();
    writer.put_number(row.priority());
  } else {
    lead();
    writer.put_text(key == ticket::Key::id ? row.id : details.status);
  }
}

// The loop over the keys is unrolled as it is compiled.
template <typename Writer>
void write_open_object(Writer& writer, const cache::Row& row) {
  const cache::Details details = row.details();
  [&]<std::size_t... at>(std::index_sequence<at...>) {
    (write_member<ticket::listed_keys[at]>(writer, row, details), ...);
  }
  (std::make_index_sequence<ticket::listed_keys.size()>());
  if (row.is_archived()) writer.put(R"(,"archived":true)");
}

// Inlined throughout, the keys become constants and the writer stays in registers.
[[gnu::flatten]] bool put_plain_object(Output& out, const cache::Row& row) {
  // Each string has a byte of length in the record, and two quotes and a comma here.
  constexpr std::size_t room_for_keys = 512;
  if (out.room().size() < room_for_keys + row.id.size() + 3 * row.record.size()) return false;
  PlainWriter writer(out.room().data());
  write_open_object(writer, row);
  return writer.keep_in(out);
}

[[gnu::noinline]] void put_unusual(Output& out, std::string_view text) {
  Buffer buffer;
  if (!out.is_terminal()) return out.put(escaped<rapidjson::UTF8<>>(text, buffer));
  // RapidJSON leaves DEL as it is.
  out.put(ticket::replace_all(escaped<rapidjson::ASCII<>>(text, buffer), "\x7f", "\\u007F"));
}

}  // namespace

void put_json(Output& out, std::string_view text) {
  if (out.room().size() >= text.size() + 2) {
    PlainWriter writer(out.room().data());
    writer.put_text(text);
    if (writer.keep_in(out)) return;
  }
  put_unusual(out, text);
}

Output& JsonObject::key(std::string_view name) {
  if (!empty_) out_.put(',');
  empty_ = false;
  put_json(out_, name);
  out_.put(':');
  return out_;
}

JsonObject& JsonObject::text(std::string_view name, std::string_view value) {
  put_json(key(name), value);
  return *this;
}

JsonObject& JsonObject::text_or_null(std::string_view name, std::string_view value) {
  if (!value.empty()) return text(name, value);
  key(name).put("null");
  return *this;
}

JsonObject& JsonObject::number(std::string_view name, std::size_t value) {
  key(name).put(std::to_string(value));
  return *this;
}

JsonObject& JsonObject::flag(std::string_view name, bool value) {
  key(name).put(value ? "true" : "false");
  return *this;
}

void put_open_object(Output& out, const cache::Row& row, std::string_view project) {
  if (!put_plain_object(out, row)) {
    CarefulWriter writer{out};
    write_open_object(writer, row);
  }
  JsonObject::resume(out).project(project);
}

void put_open_object(Output& out, const cache::Row& row, const workflow::Project& project) {
  put_open_object(out, row, project.name());
  put_unmerged(out, project.store().unmerged(row.id));
}

void put_unmerged(Output& out, const store::UnmergedWork* work) {
  for (const auto& [name, list] : store::unmerged_fields) {
    if (work != nullptr && !(work->*list).empty())
      put_json_array(JsonObject::resume(out).key(name), work->*list);
  }
}

}  // namespace tk::render
