#include "tk/workflow/changing/update.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace update {
namespace {

constexpr Option title{"--title", 0, "TEXT", "A new title"};
constexpr Option priority{"--priority", 'p', "N", "A new priority", Completes::choices, "0|1|2|3|4"};
constexpr Option type{"--type", 't', "TYPE", "A new type", Completes::type};
constexpr Option assignee{"--assignee", 'a', "NAME", "A new assignee; empty for none", Completes::assignee};
constexpr Option parent{"--parent", 0, "ID", "A new parent", Completes::ticket};
constexpr Option external_ref{"--external-ref", 0, "REF", "A new external reference; empty for none"};
constexpr Option due{"--due", 0, "WHEN",
                     "A date, a time, today, tomorrow, a weekday, +3d or +2w; empty for none"};
constexpr Option defer{"--defer", 0, "WHEN", "Keep it out of ready until then; empty for none"};
constexpr Option add_tag{"--add-tag", 0, "LIST", "Add tags", Completes::tag};
constexpr Option remove_tag{"--remove-tag", 0, "LIST", "Remove tags", Completes::tag};
constexpr Option set{"--set", 0, "KEY=VALUE", "Set a frontmatter key; may be repeated"};
constexpr Option unset{"--unset", 0, "KEY", "Remove a frontmatter key; may be repeated"};
constexpr Option body_file{"--body-file", 0, "FILE",
                           "Replace the body, keeping the notes; - reads standard input", Completes::file};
constexpr Option description{"--description", 'd', "TEXT", "Replace the description; - reads standard input"};
constexpr Option design{"--design", 0, "TEXT", "Replace the Design section"};
constexpr Option acceptance{"--acceptance", 0, "TEXT", "Replace the Acceptance Criteria section"};
constexpr Option tick{"--tick", 0, "LIST", "Tick these boxes of its task lists, as in 1,3 or 2-4"};
constexpr Option untick{"--untick", 0, "LIST", "Clear these boxes"};
constexpr std::array options{&title,       &priority, &type,       &assignee,   &parent, &external_ref,
                             &due,         &defer,    &add_tag,    &remove_tag, &set,    &unset,
                             &description, &design,   &acceptance, &body_file,  &tick,   &untick};

void read_texts(const Arguments& args, workflow::UpdateRequest& request) {
  using ticket::Section;
  check_one_reads_input(args, {&body_file, &description, &design, &acceptance});
  if (args.values(body_file).size() > 1) throw invalid("--body-file can be given only once");
  if (const auto path = args.filled(body_file)) request.body = read_text(*path);
  for (const auto& [section, option] : {std::pair{Section::description, &description},
                                        {Section::design, &design},
                                        {Section::acceptance, &acceptance}}) {
    if (auto text = paragraphs_of(args, *option)) request.sections.emplace_back(section, std::move(*text));
  }
}

std::vector<std::size_t> box_numbers(const Arguments& args, const Option& option) {
  std::vector<std::size_t> numbers;
  for (const std::string_view item : args.items(option)) {
    const auto first = ticket::to_number<std::uint16_t>(item.substr(0, item.find('-')));
    const auto last = ticket::to_number<std::uint16_t>(item.substr(item.find('-') + 1));
    if (!first || !last || *last < *first)
      throw invalid(text_of("{} takes the numbers of boxes, as in 1,3 or 2-4: {}", option.name, item));
    for (std::size_t number = *first; number <= *last; ++number) numbers.push_back(number);
  }
  return numbers;
}

void run(Context& context) {
  const Arguments& args = context.args();
  args.require(0);
  workflow::UpdateRequest request{
      args.pairs(set), args.items(unset), args.items(add_tag), args.items(remove_tag), {}};
  if (const auto id = args.value(parent); id && ticket::trim(*id).empty())
    throw invalid("empty value not allowed: --parent", "To remove the parent, use --unset parent.");
  // Each of these flags is named after its key.
  for (const Option* option : {&title, &priority, &type, &assignee, &parent, &external_ref}) {
    const bool may_be_empty = option == &assignee || option == &external_ref;
    if (auto value = may_be_empty ? args.value(*option) : args.filled(*option))
      request.set.emplace_back(option->name.substr(2), std::move(*value));
  }
  for (const Option* option : {&due, &defer}) {
    const auto date = date_from(args, *option);
    if (date && date->empty()) request.unset.emplace_back(option->name.substr(2));
    if (date && !date->empty()) request.set.emplace_back(option->name.substr(2), *date);
  }
  read_texts(args, request);
  request.tick = box_numbers(args, tick);
  request.untick = box_numbers(args, untick);
  workflow::check_update(request);
  const auto action = [&](std::size_t, Project& project) {
    app::action::Update own{request};
    for (auto& [key, value] : own.request.set) {
      if (ticket::key_of(key) == ticket::Key::parent) value = context.projects().id_within(project, value);
    }
    return own;
  };
  for (const app::Outcome& outcome : context.change_each(args.operands(), action))
    context.announce(outcome, "updating");
}

}  // namespace
}  // namespace update

constexpr Command update_command{
    .name = "update",
    .group = Group::changes,
    .operands = {"ID...", any_number, Completes::ticket, Completes::ticket},
    .options = {update::options, changes::options},
    .summary = "Change the fields or body of tickets",
    .example = "tk update 4k2x -p 1 --add-tag ui --set sprint=7",
    .doing = "updating ticket",
    .run = update::run,
};

}  // namespace tk::cli
