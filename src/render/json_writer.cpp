#include "tk/render/json_writer.hpp"

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <bit>

#include "tk/ticket/unicode.hpp"

namespace tk::render {
namespace {

template <typename Target>
void put_escaped(Output& out, std::string_view text) {
  const std::string valid = ticket::to_utf8(text);
  rapidjson::StringBuffer buffer;
  rapidjson::Writer<rapidjson::StringBuffer, rapidjson::UTF8<>, Target> writer(buffer);
  writer.String(valid.data(), static_cast<rapidjson::SizeType>(valid.size()));
  out.put({buffer.GetString(), buffer.GetSize()});
}

// Nearly every string is printable ASCII with nothing to escape, and is then just copied.
bool is_plain(std::string_view text) {
  // Eight bytes at a time: taking `n` from a byte below `n` sets its top bit.
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::uint64_t special = 0;
  const auto look_at = [&](std::uint64_t word) {
    special |= word | (word + ones) | (word - ones * ' ') | ((word ^ (ones * '"')) - ones) |
               ((word ^ (ones * '\\')) - ones);
  };
  const auto word_at = [&](std::size_t at) {
    std::uint64_t word = 0;
    std::memcpy(&word, &text[at], sizeof word);
    return word;
  };
  if (text.size() < 4) {
    for (const char c : text) look_at(ones * static_cast<unsigned char>(c));
  } else if (text.size() < 8) {
    std::array<std::uint32_t, 2> halves{};
    std::memcpy(halves.data(), text.data(), 4);
    std::memcpy(&halves[1], &text[text.size() - 4], 4);
    look_at(std::bit_cast<std::uint64_t>(halves));
  } else {
    for (std::size_t at = 0; at + 8 < text.size(); at += 8) look_at(word_at(at));
    look_at(word_at(text.size() - 8));
  }
  return (special & (ones << 7U)) == 0;
}

[[gnu::noinline]] void put_unusual(Output& out, std::string_view text) {
  if (out.is_terminal()) {
    // RapidJSON leaves DEL as it is.
    for (const char c : out.capture([&] { put_escaped<rapidjson::ASCII<>>(out, text); }))
      out.put(c == 0x7f ? "\\u007F" : std::string_view(&c, 1));
  } else {
    put_escaped<rapidjson::UTF8<>>(out, text);
  }
}

}  // namespace

void put_json(Output& out, std::string_view text) {
  if (!is_plain(text)) return put_unusual(out, text);
  out.put('"');
  out.put(text);
  out.put('"');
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

// Inlined throughout, the keys become constants, which takes a third off a long list.
[[gnu::flatten]] void put_open_object(Output& out, const cache::Row& row) {
  const cache::Details details = row.details();
  const auto always = [&](std::string_view lead, std::string_view text) {
    out.put(lead);
    put_json(out, text);
  };
  const auto if_set = [&](std::string_view lead, std::string_view text) {
    if (!text.empty()) always(lead, text);
  };
  const auto list = [&](std::string_view lead, const cache::Words& words) {
    out.put(lead);
    put_json_array(out, words);
  };
  always(R"({"id":)", row.id);
  always(R"(,"status":)", details.status);
  out.put(R"(,"priority":)");
  out.put_number(row.priority());
  always(R"(,"type":)", details.type);
  always(R"(,"title":)", details.title);
  list(R"(,"blocked_by":)", details.blockers);
  always(R"(,"created":)", details.created);
  if_set(R"(,"parent":)", details.parent);
  if_set(R"(,"closed":)", details.closed);
  if_set(R"(,"assignee":)", details.assignee);
  if (!details.tags.empty()) list(R"(,"tags":)", details.tags);
  if (!details.links.empty()) list(R"(,"links":)", details.links);
  if_set(R"(,"external_ref":)", details.external_ref);
  if_set(R"(,"due":)", details.due);
  if_set(R"(,"defer":)", details.defer);
  if (row.is_archived()) out.put(R"(,"archived":true)");
}

void put_ids(Output& out, const std::vector<cache::Row>& rows) {
  put_json_array(out, rows, [&](const cache::Row& row) { put_json(out, row.id); });
}

void put_objects(Output& out, std::span<const cache::Row> rows) {
  put_json_array(out, rows, [&](const cache::Row& row) {
    put_open_object(out, row);
    out.put('}');
  });
}

}  // namespace tk::render
