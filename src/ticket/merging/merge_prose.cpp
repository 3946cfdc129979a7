// Merging the parts of a body that are smaller than a run of lines: its boxes and its title.

#include <array>
#include <map>

#include "tk/ticket/merging/merge.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

/// Never marks a conflict, but takes one side's lines.
class Favouring final : public TextMerge {
 public:
  Favouring(const TextMerge& usual, Side side) : usual_(usual), side_(side) {}
  [[nodiscard]] Merged merge(const Versions<std::string_view>& texts) const override {
    return {usual_.settle(texts, side_)};
  }
  [[nodiscard]] std::string mark(const Versions<std::string_view>& texts) const override {
    return std::string(version_on(side_, texts));
  }

 private:
  const TextMerge& usual_;
  Side side_;
};

// The level of a heading. A line that only leads into a list, as `**Mac**` and `Mac:` do, is below them all.
std::optional<std::size_t> level_of(std::string_view line) {
  constexpr std::size_t lead_in = 7;
  if (line.starts_with('#')) return std::min(line.find_first_not_of('#'), line.size());
  const bool is_item = line.starts_with("- ") || line.starts_with("* ") || line.starts_with("+ ");
  return !is_item && (line.ends_with(':') || line.ends_with("**")) ? std::optional(lead_in) : std::nullopt;
}

// Each box, by the headings and the items that it stands under, and then its own words.
std::vector<std::pair<std::string, std::size_t>> boxes_by_place(std::string_view body) {
  // Indented lines are below every heading.
  constexpr std::size_t first_indent = 8;
  const std::vector<Markdown::Box> boxes = boxes_in(body);
  const std::string_view title = find_title(body).value_or("");
  std::vector<std::pair<std::string, std::size_t>> found;
  std::map<std::size_t, std::string_view> above;
  Prose prose(body);
  for (Lines lines(body); found.size() < boxes.size() && lines.next();) {
    std::string_view words = trim_end(prose.take(lines.line()));
    const Markdown::Box& box = boxes[found.size()];
    const bool is_box = box.mark < lines.end();
    const bool is_title = title.data() >= lines.line().data() && title.data() < body.data() + lines.end();
    if (!is_box && (words.empty() || is_title)) continue;

    const std::size_t indent = lines.line().size() - trim_start(lines.line()).size();
    const std::size_t level =
        (is_box || indent > 0 ? std::nullopt : level_of(words)).value_or(first_indent + indent);
    above.erase(above.lower_bound(level), above.end());
    above[level] = is_box ? box.text : words;
    if (!is_box) continue;
    std::string place;
    for (const auto& [depth, text] : above) place.append(text) += '\n';
    found.emplace_back(std::move(place), box.mark);
  }
  return found;
}

// Gives a box that all three versions have the state that it is to end in, so that ticks on neighbouring
// lines are no conflict.
void agree_on_boxes(Versions<std::string>& texts) {
  std::map<std::string, std::array<std::vector<char*>, 3>> marks;
  std::size_t side = 0;
  for (std::string* text : {&texts.base, &texts.ours, &texts.theirs}) {
    for (const auto& [place, mark] : boxes_by_place(*text)) marks[place].at(side).push_back(&(*text)[mark]);
    ++side;
  }
  for (const auto& [place, found] : marks) {
    // One that stands twice, or not in every version, cannot be told from its neighbours.
    const auto& [base, ours, theirs] = found;
    if (base.size() != 1 || ours.size() != 1 || theirs.size() != 1) continue;
    const char merged = *ours[0] == *base[0] ? *theirs[0] : *ours[0];
    for (char* mark : {base[0], ours[0], theirs[0]}) *mark = merged;
  }
}

Versions<std::string> with_title(Versions<std::string> texts, const std::string& title) {
  for (std::string* text : {&texts.base, &texts.ours, &texts.theirs}) {
    if (const auto old = find_title(*text); old && !title.empty())
      text->replace(static_cast<std::size_t>(old->data() - text->data()), old->size(), title);
  }
  return texts;
}

}  // namespace

Merged merge_ticket_bodies(const Versions<std::string_view>& bodies, std::optional<Side> favoured,
                           const TextMerge& merge_text) {
  const auto merge = [](const Versions<std::string>& texts, const TextMerge& how) {
    return merge_bodies({texts.base, texts.ours, texts.theirs}, how);
  };
  Versions<std::string> texts{std::string(bodies.base), std::string(bodies.ours), std::string(bodies.theirs)};
  agree_on_boxes(texts);
  Merged merged = merge(texts, merge_text);
  if (!merged.conflict) return merged;

  // The title may only have stood next to what the other side changed.
  const auto title_of = [](std::string_view body) { return std::string(find_title(body).value_or("")); };
  const Versions<std::string> titles{title_of(bodies.base), title_of(bodies.ours), title_of(bodies.theirs)};
  const std::optional<std::string> title = agreed(titles);
  texts = with_title(std::move(texts), title.value_or(version_on(favoured.value_or(Side::ours), titles)));
  const Merged rest = merge(texts, merge_text);

  if (!favoured) {
    if (title) merged = rest;
    if (!title) merged.disputed.emplace_back("title");
    if (rest.conflict) merged.disputed.emplace_back("body");
    return merged;
  }
  merged = rest.conflict ? merge(texts, Favouring(merge_text, *favoured)) : rest;
  const Side loser = other_than(*favoured);
  if (!title)
    merged.dropped.push_back({"title", loser, version_on(loser, titles), version_on(*favoured, titles)});
  if (rest.conflict) merged.dropped.push_back(Dropped::lines("body", loser));
  return merged;
}

}  // namespace tk::ticket
