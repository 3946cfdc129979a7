#include "tk/cli/text_input.hpp"

#include "tk/cli/context.hpp"
#include "tk/os/error.hpp"
#include "tk/os/file.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/project.hpp"

namespace tk::cli {

namespace {

std::vector<std::string> texts_of(const Arguments& args, const Option& option) {
  std::vector<std::string> texts = args.values(option);
  std::optional<std::string> input;
  for (std::string& text : texts) {
    if (text == "-") text = input ? *input : input.emplace(read_text(text));
    if (ticket::trim(text).empty()) throw invalid(text_of("empty value not allowed: {}", option.name));
    text.erase(text.find_last_not_of("\r\n") + 1);
  }
  return texts;
}

struct Reason {
  std::string text;
  /// How many IDs stand before it.
  std::size_t place;
};

bool are_in_one_place(const std::vector<Reason>& reasons) {
  return std::all_of(reasons.begin(), reasons.end(),
                     [&](const Reason& one) { return one.place == reasons.front().place; });
}

// Reasons follow their tickets, unless one comes before all of those. With one at each end, there is no
// telling.
void hand_out(Console& console, const std::vector<Reason>& reasons,
              std::vector<std::vector<std::string>>& own) {
  std::set<std::size_t> places;
  for (const Reason& one : reasons) places.insert(one.place);
  const bool leads = places.contains(0);
  const bool is_for_all = places.size() < 2 || (leads && places.contains(own.size()));
  if (places.size() > 1 && own.size() > 1)
    console.remark(is_for_all ? "note: each reason is kept for all the tickets"
                              : text_of("note: each reason is kept for the tickets that stand just {} it",
                                        leads ? "after" : "before"));
  for (std::size_t at = 0; at < own.size(); ++at) {
    auto nearest = places.upper_bound(at);
    if (leads) --nearest;
    for (const Reason& one : reasons) {
      if (is_for_all || (nearest != places.end() && one.place == *nearest)) own[at].push_back(one.text);
    }
  }
}

}  // namespace

TicketsAndReasons tickets_and_reasons(Context& context, const Option& flag) {
  const Arguments& args = context.args();
  const auto is_prose = [&](const std::string& word) {
    const std::string_view text = ticket::trim(word);
    return std::any_of(text.begin(), text.end(), ticket::is_space) && !context.projects().is_name(text);
  };
  TicketsAndReasons typed;
  std::vector<Reason> reasons;
  std::vector<std::size_t> ids_before{0};
  for (const std::string& word : args.operands()) {
    if (!typed.words.empty() && is_prose(word)) {
      reasons.push_back({word, typed.words.size()});
    } else {
      typed.words.push_back(word);
    }
    ids_before.push_back(typed.words.size());
  }
  std::vector<Reason> flagged;
  const std::vector<std::size_t> places = args.places(flag);
  for (std::string& text : texts_of(args, flag))
    flagged.push_back({std::move(text), ids_before.at(places.at(flagged.size()))});

  // Beside reasons for each ticket, one flag adds what they have in common.
  const bool is_common = !are_in_one_place(reasons) && are_in_one_place(flagged);
  if (!is_common) std::move(flagged.begin(), flagged.end(), std::back_inserter(reasons));
  std::vector<std::vector<std::string>> own(typed.words.size());
  hand_out(context.console(), reasons, own);
  if (is_common) hand_out(context.console(), flagged, own);
  for (const std::vector<std::string>& texts : own) typed.reasons.push_back(ticket::join(texts, "\n\n"));
  return typed;
}

std::string read_text(const std::string& path) {
  return ticket::decode_input(path == "-" ? os::read_standard_input(ticket::max_file_size)
                                          : os::read_file(path, ticket::max_file_size));
}

std::optional<std::string> paragraphs_of(const Arguments& args, const Option& option) {
  const std::vector<std::string> texts = texts_of(args, option);
  return texts.empty() ? std::nullopt : std::optional(ticket::join(texts, "\n\n"));
}

void check_one_reads_input(const Arguments& args, std::initializer_list<const Option*> options) {
  std::ptrdiff_t readers = 0;
  for (const Option* option : options) {
    const std::vector<std::string> values = args.values(*option);
    readers += std::count(values.begin(), values.end(), "-");
  }
  if (readers > 1) throw invalid("only one flag can read standard input");
}

std::optional<std::string> date_from(const Arguments& args, const Option& option) {
  const auto text = args.value(option);
  if (!text) return std::nullopt;
  return ticket::trim(*text).empty()
             ? ""
             : workflow::calendar().absolute(*text, ticket::Calendar::Direction::future);
}

}  // namespace tk::cli
