#include "tk/config/json_reader.hpp"

#include <rapidjson/error/en.h>
#include <rapidjson/memorystream.h>

#include <cmath>

#include "tk/os/error.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::config {
namespace {

// RapidJSON 1.1's iterative parser mishandles comments, and its recursive one has no limit on
// depth. So the recursive one is used, with a limit kept by this handler.
class DepthLimit {
 public:
  explicit DepthLimit(JsonDocument& document) : document_(document) {}

  // NOLINTBEGIN(readability-identifier-naming): RapidJSON's names
  bool Null() { return document_.Null(); }
  bool Bool(bool value) { return document_.Bool(value); }
  bool Int(int value) { return document_.Int(value); }
  bool Uint(unsigned value) { return document_.Uint(value); }
  bool Int64(std::int64_t value) { return document_.Int64(value); }
  bool Uint64(std::uint64_t value) { return document_.Uint64(value); }
  bool Double(double value) { return document_.Double(value); }
  bool RawNumber(const char* text, rapidjson::SizeType size, bool copy) {
    return document_.RawNumber(text, size, copy);
  }
  bool String(const char* text, rapidjson::SizeType size, bool copy) {
    return document_.String(text, size, copy);
  }
  bool Key(const char* text, rapidjson::SizeType size, bool copy) { return document_.Key(text, size, copy); }
  bool StartObject() { return ++depth_ <= deepest && document_.StartObject(); }
  bool StartArray() { return ++depth_ <= deepest && document_.StartArray(); }
  bool EndObject(rapidjson::SizeType count) { return --depth_ >= 0 && document_.EndObject(count); }
  bool EndArray(rapidjson::SizeType count) { return --depth_ >= 0 && document_.EndArray(count); }
  // NOLINTEND(readability-identifier-naming)

 private:
  static constexpr int deepest = 64;

  JsonDocument& document_;
  int depth_ = 0;
};

std::string cause_of(rapidjson::ParseErrorCode code) {
  if (code == rapidjson::kParseErrorTermination) return "JSON nested too deep (max 64 levels)";
  std::string cause = rapidjson::GetParseError_En(code);
  cause.front() = ticket::lower(cause.front());
  if (cause.ends_with('.')) cause.pop_back();
  return "bad JSON: " + cause;
}

std::string as_text(const char* name, const JsonValue& value) {
  if (value.IsInt64()) return std::to_string(value.GetInt64());
  if (value.IsDouble() && std::abs(value.GetDouble()) < 1e15 &&
      value.GetDouble() == std::floor(value.GetDouble()))
    return std::to_string(static_cast<std::int64_t>(value.GetDouble()));
  if (!value.IsString()) throw invalid(text_of("{} must be text", name));
  return string_of(value);
}

}  // namespace

std::size_t parse_json(std::string_view text, JsonStyle style, int first_line, JsonDocument& document) {
  rapidjson::MemoryStream stream(text.data(), text.size());
  rapidjson::ParseResult result;
  auto generate = [&](JsonDocument& target) {
    DepthLimit handler(target);
    rapidjson::GenericReader<rapidjson::UTF8<>, rapidjson::UTF8<>, JsonAllocator> reader;
    if (style == JsonStyle::relaxed) {
      result =
          reader.Parse<rapidjson::kParseCommentsFlag | rapidjson::kParseTrailingCommasFlag>(stream, handler);
    } else {
      result = reader.Parse<rapidjson::kParseStopWhenDoneFlag>(stream, handler);
    }
    return !result.IsError();
  };
  document.Populate(generate);
  if (style == JsonStyle::relaxed && result.Code() == rapidjson::kParseErrorDocumentEmpty) result.Clear();
  // RapidJSON takes a zero byte for the end of the text.
  if (!result.IsError() && style != JsonStyle::leading && !ticket::trim(text.substr(stream.Tell())).empty()) {
    result.Set(rapidjson::kParseErrorDocumentRootNotSingular, stream.Tell());
  }
  if (!result.IsError()) return stream.Tell();
  const std::string_view before = text.substr(0, result.Offset());
  throw invalid(cause_of(result.Code()))
      .at_line(first_line + static_cast<int>(std::count(before.begin(), before.end(), '\n')));
}

std::string string_of(const JsonValue& string) {
  std::string text(string.GetString(), string.GetStringLength());
  // RapidJSON lets the escape of a lone low surrogate through, as three bytes that are not UTF-8.
  for (std::size_t at = text.find('\xed'); at != std::string::npos; at = text.find('\xed', at + 1)) {
    if (!ticket::first_character(std::string_view(text).substr(at)).valid) text.replace(at, 3, "\ufffd");
  }
  return text;
}

JsonFields::JsonFields(const JsonValue& value) : value_(value) {
  if (!value.IsObject()) throw invalid("expected a JSON object");
}

const JsonValue* JsonFields::find(const char* name) const {
  const auto member = value_.FindMember(name);
  return member == value_.MemberEnd() || member->value.IsNull() ? nullptr : &member->value;
}

void JsonFields::read(const char* name, std::string& target) const {
  if (const auto* value = find(name)) target = as_text(name, *value);
}

void JsonFields::read(const char* name, std::vector<std::string>& target) const {
  for (const auto* item : items(name)) {
    if (const std::string word = as_text(name, *item); !ticket::trim(word).empty())
      target.emplace_back(ticket::trim(word));
  }
  ticket::drop_repeats(target);
}

void JsonFields::read(const char* name, ticket::Priority& target) const {
  if (find(name) == nullptr) return;
  const auto priority = ticket::priority_of(text(name));
  if (!priority) throw invalid("invalid priority: " + text(name));
  target = *priority;
}

std::string JsonFields::text(const char* name) const {
  std::string result;
  read(name, result);
  return result;
}

std::vector<std::string> JsonFields::names() const {
  std::vector<std::string> all;
  for (const auto& member : value_.GetObject()) {
    if (!member.value.IsNull()) ticket::add_once(all, string_of(member.name));
  }
  return all;
}

std::optional<ticket::Value> JsonFields::flat(const std::string& name) const {
  const auto scalar = [](const JsonValue& one) -> std::optional<std::string> {
    if (one.IsString()) return string_of(one);
    if (one.IsBool()) return one.IsTrue() ? "true" : "false";
    if (one.IsInt64()) return std::to_string(one.GetInt64());
    if (one.IsUint64()) return std::to_string(one.GetUint64());
    return one.IsNumber() ? std::optional(text_of("{}", one.GetDouble())) : std::nullopt;
  };
  const JsonValue* member = find(name.c_str());
  if (member == nullptr) return std::nullopt;
  if (const auto text = scalar(*member)) return ticket::Value{ticket::Value::Kind::text, *text};
  if (!member->IsArray()) return std::nullopt;
  ticket::Value list{ticket::Value::Kind::list};
  for (const auto& item : member->GetArray()) {
    const auto text = scalar(item);
    if (!text) return std::nullopt;
    list.items.push_back(*text);
  }
  return list;
}

std::vector<std::string> JsonFields::filled_names() const {
  std::vector<std::string> names;
  for (const auto& [name, value] : value_.GetObject()) {
    const bool is_blank = value.IsNull() || value.IsFalse() || (value.IsNumber() && value.GetDouble() == 0) ||
                          (value.IsString() && value.GetStringLength() == 0) ||
                          (value.IsArray() && value.Empty()) || (value.IsObject() && value.ObjectEmpty());
    if (!is_blank) names.push_back(string_of(name));
  }
  return names;
}

std::string JsonFields::required(const char* name) const {
  std::string result = text(name);
  if (ticket::trim(result).empty()) throw invalid(text_of("missing required field: {}", name));
  return result;
}

std::vector<const JsonValue*> JsonFields::items(const char* name) const {
  std::vector<const JsonValue*> items;
  const auto* list = find(name);
  if (list == nullptr) return items;
  if (!list->IsArray()) throw invalid(text_of("{} must be an array", name));
  for (const auto& item : list->GetArray()) items.push_back(&item);
  return items;
}

}  // namespace tk::config
