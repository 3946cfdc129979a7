#include "tk/cli/errands.hpp"

#include <algorithm>

#include "tk/cli/choices.hpp"
#include "tk/cli/commands.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

// For another ticket that a command about one of `owner` names.
std::string within(Projects& projects, const Context& owner, const std::string& typed) {
  const auto label = projects.split_label(typed);
  if (label && label->first != &owner)
    throw refused(text_of("{} is not in {}", typed, owner.name()),
                  "Tickets cannot refer to those of another project.");
  return label ? label->second : typed;
}

store::Purpose purpose_of(const Command& command) {
  return command.only_reads() ? store::Purpose{} : store::for_writing;
}

Errand errand_for_one(Context& context, Projects& projects) {
  const Command& command = *context.args().command();
  std::vector<std::string> operands = context.args().operands();
  const auto [owner, id] = projects.find(operands.front(), purpose_of(command));
  operands.front() = id;
  if (is_ticket(command.operands.rest) || &command == &rename_command) {
    for (std::string& word : std::span(operands).subspan(1)) word = within(projects, *owner, word);
  }
  return {owner, std::move(operands)};
}

bool is_reason(const Context& context, Projects& projects, const std::string& word) {
  const std::string_view text = ticket::trim(word);
  return context.args().command() == &close_command && &word != context.args().operands().data() &&
         std::any_of(text.begin(), text.end(), ticket::is_space) && !projects.split_label(word);
}

// As `close` has it, reasons in one place are for all the IDs, and otherwise each is for those just before
// it.
std::vector<Errand> errands_for_many(Context& context, Projects& projects) {
  std::vector<Errand> errands;
  std::vector<std::pair<std::size_t, std::string>> reasons;
  std::string first;
  for (const std::string& word : context.args().operands()) {
    if (is_reason(context, projects, word)) {
      reasons.emplace_back(errands.size(), word);
      continue;
    }
    try {
      store::Purpose purpose = purpose_of(*context.args().command());
      if (purpose.writes) purpose.after = first;
      auto [owner, id] = projects.find(word, purpose);
      if (first.empty()) first = id;
      const bool follows_reason = !reasons.empty() && reasons.back().first == errands.size();
      if (errands.empty() || errands.back().context != owner || follows_reason)
        errands.push_back({owner, {}});
      errands.back().operands.push_back(std::move(id));
    } catch (const Error& error) {
      context.console().report({{error, true}});
    }
  }
  for (std::size_t at = 0; at < errands.size(); ++at) {
    const auto next =
        std::find_if(reasons.begin(), reasons.end(), [&](const auto& one) { return one.first > at; });
    for (const auto& [place, text] : reasons) {
      if (reasons.front().first == reasons.back().first || (next != reasons.end() && place == next->first))
        errands[at].operands.push_back(text);
    }
  }
  return errands;
}

void check_names_a_ticket(const Arguments& args) {
  const Command& command = *args.command();
  if (is_ticket(command.operands.first) && !command.operands.usage.starts_with('[')) args.require(0);
  if (!is_ticket(command.operands.first) || args.operands().empty())
    throw invalid(text_of("{} works on one project, so it needs -C and not -R", command.name),
                  text_of("For example: tk -C PROJECT {}", command.name));
}

}  // namespace

Context& Errand::begin() const {
  context->args_to_change().set_operands(operands);
  context->out().set_project_finder(
      [owner = context](const cache::Entry*) -> std::string_view { return owner->name(); });
  return *context;
}

std::vector<Errand> errands_of(Context& context, Projects& projects) {
  const Command& command = *context.args().command();
  const bool takes_many = command.operands.most == any_number && is_ticket(command.operands.rest) &&
                          command.group != Group::relations;
  std::vector<Errand> errands =
      takes_many ? errands_for_many(context, projects) : std::vector{errand_for_one(context, projects)};
  for (const Option* option : command.own_options()) {
    if (!is_ticket(option->completes) || command.takes_several) continue;
    for (const Errand& errand : errands) {
      std::vector<std::string> values = context.args().values(*option);
      for (std::string& value : values) value = within(projects, *errand.context, value);
      errand.context->args_to_change().replace(*option, values);
    }
  }
  return errands;
}

void run_errands(Context& context) {
  check_names_a_ticket(context.args());
  Projects projects(context);
  for (const Errand& errand : errands_of(context, projects)) {
    try {
      context.args().command()->run(errand.begin());
    } catch (const Error& error) {
      if (error.code() == EPIPE) throw;
      context.console().report(
          {{error.during(
                text_of("project {}: {}", errand.context->name(),
                        error.context().empty() ? context.args().command()->doing : error.context())),
            true}});
    }
  }
}

}  // namespace tk::cli
