#include <algorithm>
#include <map>

#include "tk/os/format.hpp"
#include "tk/render/differences.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

using history::TicketChange;

News news_of(const TicketChange& change, const ticket::Vocabulary& vocabulary) {
  if (change.event == TicketChange::Event::created) return News::created;
  if (change.event == TicketChange::Event::deleted) return News::deleted;
  const auto is_finished = [&](const ticket::Value& word) {
    return vocabulary.find(word.text).value_or(ticket::Status{}).stage == ticket::Stage::closed;
  };
  const auto finishes = [&](const ticket::Difference& one) {
    return one.part.name == "status" && is_finished(one.to) && !is_finished(one.from);
  };
  return std::any_of(change.differences.begin(), change.differences.end(), finishes) ? News::closed
                                                                                     : News::changed;
}

// What the changes of one story have in common. What a field was before is no part of that.
std::string gist_of(News news, const TicketChange& change) {
  constexpr std::array<std::string_view, 4> events{"closed", "created", "", "deleted"};
  if (news != News::changed) return std::string(events.at(static_cast<std::size_t>(news)));
  std::vector<std::string> parts;
  for (ticket::Difference one : change.differences) {
    if (one.from.kind == ticket::Value::Kind::text && one.to.kind == ticket::Value::Kind::text) one.from = {};
    parts.push_back(in_words(one));
  }
  return parts.empty() ? "named in the message" : ticket::join(parts, "; ");
}

}  // namespace

std::vector<Story> digest(const std::vector<const TicketChange*>& changes,
                          const ticket::Vocabulary& vocabulary, Events events) {
  constexpr std::size_t bulk_of_changes = 5;
  constexpr std::size_t bulk_of_events = 10;
  std::map<std::pair<News, std::string>, std::vector<const TicketChange*>> alike;
  for (const TicketChange* change : changes) {
    const News news = news_of(*change, vocabulary);
    alike[{news, gist_of(news, *change)}].push_back(change);
  }
  std::vector<Story> stories;
  for (const auto& [gist, members] : alike) {
    const bool is_bulk = gist.first == News::changed
                             ? members.size() >= bulk_of_changes
                             : events == Events::in_bulk && members.size() >= bulk_of_events;
    if (is_bulk) {
      stories.push_back({gist.first, members});
    } else {
      for (const TicketChange* change : members) stories.push_back({gist.first, {change}});
    }
  }
  std::sort(stories.begin(), stories.end(), [](const Story& a, const Story& b) {
    return std::tie(a.news, a.changes.front()->id) < std::tie(b.news, b.changes.front()->id);
  });
  return stories;
}

std::string bulk_words(const Story& story) {
  const auto& all = story.changes;
  return text_of("{} tickets ({}, {}, ...) {}", all.size(), all.at(0)->id, all.at(1)->id,
                 gist_of(story.news, *all.front()));
}

}  // namespace tk::render
