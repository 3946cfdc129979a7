#include "tk/render/differences.hpp"

#include "tk/render/display.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

using ticket::Value;

std::string brief(const Value& value) {
  constexpr std::size_t widest = 100;
  return shortened(
      ticket::one_line(value.kind == Value::Kind::list ? ticket::join(value.items, ", ") : value.text),
      widest);
}

std::string only_in(const Value& list, const Value& other) {
  return ticket::join(ticket::without(list.items, other.items), ", ");
}

std::string list_change(const Value& from, const Value& to) {
  std::vector<std::string> parts;
  if (const std::string added = only_in(to, from); !added.empty()) parts.push_back("added " + added);
  if (const std::string removed = only_in(from, to); !removed.empty()) parts.push_back("removed " + removed);
  return parts.empty() ? "reordered" : ticket::join(parts, "; ");
}

void put_value(Output& out, const ticket::Difference& difference, const Value& value) {
  if (difference.part.kind == ticket::Part::Kind::archived)
    return out.put(value.kind == Value::Kind::null ? "false" : "true");
  if (value.kind == Value::Kind::list) return put_json_array(out, value.items);
  if (value.kind == Value::Kind::null) {
    const bool is_list = difference.from.kind == Value::Kind::list || difference.to.kind == Value::Kind::list;
    return out.put(is_list ? "[]" : "null");
  }
  if (difference.part.name == "priority" && ticket::to_number<int>(value.text)) return out.put(value.text);
  put_json(out, value.text);
}

}  // namespace

std::string in_words(const ticket::Difference& difference) {
  const auto& [part, from, to] = difference;
  const bool was_set = from.kind != Value::Kind::null;
  const bool is_set = to.kind != Value::Kind::null;
  if (part.kind == ticket::Part::Kind::note)
    return is_set ? "note: " + brief(to) : "note removed: " + brief(from);
  if (part.kind == ticket::Part::Kind::archived) return is_set ? "archived" : "brought back from the archive";
  if (part.kind == ticket::Part::Kind::body) return "description edited";
  if (part.kind == ticket::Part::Kind::invalid)
    return is_set ? "file is invalid: " + to.text : "invalid file mended";
  const std::string name = part.name == "blocked_by" ? "blockers" : part.name;
  if (from.text.empty() && to.text.empty()) return text_of("{}: {}", name, list_change(from, to));
  if (!was_set) return text_of("{}: {}", name, brief(to));
  return text_of("{}: {} -> {}", name, brief(from), is_set ? brief(to) : "(none)");
}

std::string outline_of(const history::TicketChange& change) {
  std::vector<std::string> parts;
  for (const std::string_view wanted : {"type", "priority", "status", "invalid"}) {
    for (const auto& [part, from, to] : change.differences) {
      if (part.name == wanted && part.kind != ticket::Part::Kind::own_key)
        parts.push_back((wanted == "priority" ? "P" : "") + from.text + to.text);
    }
  }
  return ticket::join(parts, ", ");
}

void put_differences_json(Output& out, const std::vector<ticket::Difference>& differences) {
  put_json_array(out, differences, [&](const ticket::Difference& difference) {
    JsonObject object(out);
    object.text("field", difference.part.name);
    put_value(object.key("from"), difference, difference.from);
    put_value(object.key("to"), difference, difference.to);
    if (difference.part.kind == ticket::Part::Kind::own_key) object.flag("own", true);
    object.close();
  });
}

}  // namespace tk::render
