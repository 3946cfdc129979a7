#include "tk/ticket/merging/identity.hpp"

#include <array>
#include <map>

#include "tk/os/format.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

// The file without any lines of frontmatter but those of the keys that tell whose it is, each once.
std::string with_telling_keys_only(std::string_view text) {
  std::string kept = "---\n";
  std::vector<Key> wanted{Key::id, Key::created, Key::renamed_from};
  bool is_wanted = false;
  Lines lines(text);
  for (int fences = 0; fences < 2 && lines.next();) {
    const std::string_view line = lines.line();
    if (trim(line) == "---") ++fences;
    const bool goes_on = trim_start(line).starts_with("- ");
    if (!goes_on) is_wanted = std::erase(wanted, key_of(line.substr(0, line.find(':')))) > 0;
    if (is_wanted) kept.append(line) += '\n';
  }
  return kept.append("---\n").append(text.substr(lines.end()));
}

// Throws if the frontmatter cannot be read.
void read_identity(std::string_view text, Identity& identity) {
  const Frontmatter frontmatter = read_frontmatter(text).value_or(Frontmatter{});
  const auto value_of = [&](Key key) {
    return frontmatter.find(key) != nullptr ? frontmatter.find(key)->value : Value{};
  };
  identity.written_id = value_of(Key::id).text;
  identity.former_ids = value_of(Key::renamed_from).items;
  identity.created = read_time(value_of(Key::created).text).time;
  const std::string_view body = text.substr(frontmatter.body);
  identity.title = trim(find_title(body).value_or(value_of(Key::title).text));
  const auto notes = find_notes_section(body);
  const std::string prose = without_title(body.substr(0, notes ? notes->begin : body.size()));
  if (!trim(prose).empty()) identity.description = std::hash<std::string_view>()(trim(prose));
}

// The ID that it began with. One that has no record began with its `id:`, which `git mv` leaves as it is.
const std::string& origin_of(const Identity& one) {
  if (!one.former_ids.empty()) return one.former_ids.front();
  return one.written_id.empty() ? one.name : one.written_id;
}

bool have_one_origin(const Identity& one, const Identity& other) {
  const auto began_as = [](const Identity& ticket, const std::string& id) {
    return origin_of(ticket) == id || (ticket.former_ids.empty() && ticket.name == id);
  };
  return began_as(one, origin_of(other)) || began_as(other, origin_of(one));
}

/// One way of pairing: among those that have the same mark, and for which `holds`.
struct Round {
  std::string (*mark)(const Identity&);
  bool (*holds)(const Identity& before, const Identity& after);
};

std::string creation_of(const Identity& one) {
  return std::to_string(one.created.value_or(Time()).time_since_epoch().count());
}
std::string mark_of_origin(const Identity& one) { return origin_of(one); }
std::string mark_of_name(const Identity& one) { return one.name; }
std::string mark_of_title(const Identity& one) { return text_of("{} {}", creation_of(one), one.title); }
std::string mark_of_text(const Identity& one) {
  return text_of("{} {}", one.description, mark_of_title(one));
}
std::string mark_of_description(const Identity& one) {
  return text_of("{} {}", one.description, creation_of(one));
}

bool is_renamed(const Identity& before, const Identity& after) {
  return kinship(before, after) == Kinship::renamed;
}
bool is_on_record(const Identity& before, const Identity& after) {
  return is_renamed(before, after) && includes(after.former_ids, before.name);
}
bool is_same(const Identity& before, const Identity& after) {
  return kinship(before, after) == Kinship::same;
}
bool may_be_kin(const Identity& before, const Identity& after) {
  return kinship(before, after) != Kinship::different;
}

// The surest first. A record goes before the name, which a new ticket may have taken.
constexpr std::array rounds{
    Round{mark_of_origin, is_on_record},
    Round{mark_of_name, is_same},
    Round{mark_of_origin, is_renamed},
    Round{mark_of_text, is_renamed},
    Round{mark_of_title, is_renamed},
    Round{mark_of_name, [](const Identity&, const Identity&) { return true; }},
    Round{mark_of_title, may_be_kin},
    Round{mark_of_description, may_be_kin},
};

}  // namespace

Identity identity_of(std::string_view bytes, std::string_view name) {
  Identity identity{std::string(name)};
  std::string text;
  try {
    text = replace_all(decode_to_utf8(bytes), "\r\n", "\n");
    read_identity(text, identity);
  } catch (const Error&) {
    try {
      read_identity(with_telling_keys_only(text), identity);
    } catch (const Error&) {
      return identity;
    }
  }
  if (name.empty()) identity.name = identity.written_id;
  return identity;
}

Identity identity_of(std::string_view name, const Summary& summary) {
  return {std::string(name), summary.written_id, summary.former_ids, read_time(summary.created).time,
          std::string(trim(summary.title))};
}

Kinship kinship(const Identity& before, const Identity& after) {
  const bool has_one_name = before.name == after.name || before.name.empty() || after.name.empty();
  const Kinship if_kin = has_one_name ? Kinship::same : Kinship::renamed;
  const bool made_apart = before.created && after.created && before.created != after.created;
  const bool has_one_title = before.title == after.title;

  if (origin_of(before).empty() || origin_of(after).empty() || have_one_origin(before, after)) {
    if (!made_apart) return if_kin;
    // Someone has corrected the time, or a new ticket has taken the ID and the title of an old one.
    return has_one_title ? Kinship::unclear : Kinship::different;
  }

  // The tickets of one plan share their creation time, and those of one template their description.
  if (before.created != after.created) return Kinship::different;
  if (has_one_title) return before.former_ids == after.former_ids ? if_kin : Kinship::unclear;
  return before.description != 0 && before.description == after.description ? Kinship::unclear
                                                                            : Kinship::different;
}

bool is_same_creation(std::string_view one, std::string_view other) {
  const std::optional<Time> time = read_time(one).time;
  return time ? time == read_time(other).time : one == other;
}

std::vector<std::optional<Heir>> find_heirs(std::span<const Identity> before,
                                            std::span<const Identity> after) {
  std::vector<std::optional<Heir>> heirs(before.size());
  std::vector<bool> is_taken(after.size());
  for (const Round& round : rounds) {
    // By mark, those of `before` and of `after` that are still single.
    std::map<std::string, std::array<std::vector<std::size_t>, 2>> groups;
    for (std::size_t at = 0; at < before.size(); ++at) {
      if (!heirs[at]) groups[round.mark(before[at])][0].push_back(at);
    }
    if (groups.empty()) break;
    for (std::size_t at = 0; at < after.size(); ++at) {
      if (!is_taken[at]) groups[round.mark(after[at])][1].push_back(at);
    }
    for (const auto& [mark, group] : groups) {
      std::vector<std::pair<std::size_t, std::size_t>> pairs;
      // So many look-alikes leave it in doubt anyway, and a large plan could have millions of pairs.
      constexpr std::size_t most_tried = 64;
      if (group[0].size() * group[1].size() > most_tried) continue;
      for (const std::size_t old : group[0]) {
        for (const std::size_t later : group[1]) {
          if (round.holds(before[old], after[later])) pairs.emplace_back(old, later);
        }
      }
      for (const auto& pair : pairs) {
        const auto is_rival = [&](const auto& other) {
          return (other.first == pair.first) != (other.second == pair.second);
        };
        if (std::any_of(pairs.begin(), pairs.end(), is_rival)) continue;
        heirs[pair.first] = {pair.second, kinship(before[pair.first], after[pair.second])};
        is_taken[pair.second] = true;
      }
    }
  }
  return heirs;
}

}  // namespace tk::ticket
