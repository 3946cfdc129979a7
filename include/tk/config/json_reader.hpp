#pragma once

#include <rapidjson/document.h>

#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/model.hpp"
#include "tk/ticket/value.hpp"

/// Reading JSON with RapidJSON.
namespace tk::config {

/// RapidJSON's own allocator returns null when memory runs out, and it then writes there. This one throws.
struct JsonAllocator : rapidjson::CrtAllocator {
  // NOLINTBEGIN(readability-identifier-naming): RapidJSON's names
  void* Malloc(std::size_t size) { return Realloc(nullptr, 0, size); }
  void* Realloc(void* block, std::size_t old_size, std::size_t size) {
    void* resized = CrtAllocator::Realloc(block, old_size, size);
    if (resized == nullptr && size > 0) throw std::bad_alloc();
    return resized;
  }
  // NOLINTEND(readability-identifier-naming)
};
using JsonDocument = rapidjson::GenericDocument<rapidjson::UTF8<>,
                                                rapidjson::MemoryPoolAllocator<JsonAllocator>, JsonAllocator>;
using JsonValue = JsonDocument::ValueType;

enum class JsonStyle : std::uint8_t {
  strict,   ///< One value, and nothing after it.
  leading,  ///< One value, and anything after it.
  relaxed,  ///< One value with comments and trailing commas, or none at all, which is null.
};

/// Parses valid UTF-8 into `document` and returns the bytes used. A fault throws, naming its line,
/// counted from `first_line`.
std::size_t parse_json(std::string_view text, JsonStyle style, int first_line, JsonDocument& document);

/// A JSON string as valid UTF-8.
std::string string_of(const JsonValue& string);

/// A JSON object whose members are checked as they are asked for.
class JsonFields {
 public:
  /// Throws if it is not an object.
  explicit JsonFields(const JsonValue& value);

  /// Null if the member is absent or null.
  [[nodiscard]] const JsonValue* find(const char* name) const;

  /// These leave `target` as it is if the member is absent or null. A whole number is taken as its digits.
  void read(const char* name, std::string& target) const;
  void read(const char* name, std::vector<std::string>& target) const;
  void read(const char* name, ticket::Priority& target) const;

  /// The same, but null empties `target`.
  template <typename Target>
  void read_nullable(const char* name, Target& target) const {
    if (value_.HasMember(name)) target.clear();
    read(name, target);
  }

  [[nodiscard]] std::string text(const char* name) const;
  /// Throws if it is empty.
  [[nodiscard]] std::string required(const char* name) const;
  [[nodiscard]] std::vector<const JsonValue*> items(const char* name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  /// A member as frontmatter could hold it: text, or a list of that. Nothing if it is an object or holds one.
  [[nodiscard]] std::optional<ticket::Value> flat(const std::string& name) const;
  /// The names of the members that say something: not null, false, 0 or empty.
  [[nodiscard]] std::vector<std::string> filled_names() const;
  [[nodiscard]] bool is_true(const char* name) const { return find(name) != nullptr && find(name)->IsTrue(); }

 private:
  const JsonValue& value_;
};

}  // namespace tk::config
