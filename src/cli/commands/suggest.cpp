#include "tk/cli/choices.hpp"
#include "tk/cli/context.hpp"
#include "tk/cli/plugins.hpp"
#include "tk/cli/programs.hpp"
#include "tk/os/path.hpp"
#include "tk/render/display.hpp"
#include "tk/ticket/text/text.hpp"

// What the completion scripts call. The operands are the words typed so far; each line of the
// answer is a choice, a tab and its description, or just `/files` or `/directories`.
namespace tk::cli {
namespace suggest {
namespace {

constexpr Option quoted{"--quoted", 0, "", "The words still have their quotes and backslashes"};
constexpr std::array own_options{&quoted};

class Suggester {
 public:
  Suggester(Context& context, const WordList& earlier, std::string_view word)
      : context_(context), invocation_(split_invocation(earlier)), word_(word) {}

  void run() {
    const Command* command = invocation_.command;
    const std::vector<const Option*> options = options_of(command);
    const Option* awaiting = nullptr;
    std::size_t operands = 0;
    for (const WordList* words : {&invocation_.before, &invocation_.after}) {
      for (const std::string_view word : *words) {
        if (awaiting != nullptr) {
          if (ticket::includes(global::options, awaiting))
            globals_.insert(globals_.end(), {awaiting->name, word});
          awaiting = nullptr;
        } else if (const Option* option = find_option(options, word)) {
          if (!option->value.empty()) awaiting = option;
        } else if (!word.starts_with('-')) {
          if (operands++ == 0) first_ = word;
        }
      }
    }
    if (awaiting != nullptr) return offer_values(awaiting->completes, awaiting->choices);
    if (word_.starts_with('-')) {
      for (const Option* option : options) offer(option->name, option->help);
    } else if (!invocation_.name) {
      offer_commands("");
    } else if (command == nullptr) {
      offer_values(Completes::file, "");
    } else if (operands < command->operands.most || command == &super_command) {
      if (operands == 0) offer_commands(std::string(command->name) + ' ');
      offer_values(operands == 0 ? command->operands.first : command->operands.rest,
                   command->operands.choices);
    }
  }

 private:
  // In a comma list, the last item is the one being completed.
  [[nodiscard]] std::string_view lead() const { return word_.substr(0, word_.rfind(',') + 1); }

  void print(std::string_view choice, std::string_view description) const {
    context_.out().line("{}{}\t{}", render::printable_line(lead()), render::printable_line(choice),
                        render::printable_line(description));
  }

  void offer(std::string_view choice, std::string_view description = "") const {
    if (choice.starts_with(word_.substr(lead().size()))) print(choice, description);
  }

  void offer_commands(const std::string& start) const {
    for (const Command* command : commands()) {
      if (command->group == Group::hidden || !command->name.starts_with(start)) continue;
      if (const std::string_view rest = command->name.substr(start.size()); !ticket::contains(rest, " "))
        offer(rest, command->summary);
      if (!command->alias.empty()) offer(command->alias, command->summary);
    }
    if (!start.empty()) return;
    for (const auto& [name, description] : list_plugins()) offer(name, description);
  }

  void offer_from_project(Completes what) const {
    Context inner(context_.program(), Arguments(nullptr, globals_), context_.console());
    inner.enter_named_directory();
    for (const Choice& choice : choices_in(inner.any_project(), what, word_.substr(lead().size()), first_))
      print(choice.word, choice.description);
  }

  void offer_values(Completes what, std::string_view choices) const {
    if (what == Completes::file) context_.out().put("/files\n");
    if (what == Completes::directory) context_.out().put("/directories\n");
    if (what == Completes::command) offer_commands("");
    if (is_ticket(what) || what == Completes::tag || what == Completes::assignee || what == Completes::status)
      offer_from_project(what);
    if (what == Completes::type) {
      const Context inner(context_.program(), Arguments(nullptr, globals_), context_.console());
      inner.enter_named_directory();
      for (const std::string& type : inner.locate().config.vocabulary.types()) offer(type);
    }
    if (what == Completes::choices) {
      for (const std::string& choice : ticket::split(choices, '|')) offer(choice);
    }
  }

  Context& context_;
  Invocation invocation_;
  std::string_view word_;
  std::string_view first_;
  WordList globals_;
};

void run(Context& context) {
  std::vector<std::string> words = context.args().operands();
  for (std::string& word : words) {
    if (context.args().has(quoted)) word = ticket::join(split_command(word), " ");
  }
  if (words.empty()) throw invalid("the word to complete is required");
  Suggester(context, WordList(words.begin(), words.end() - 1), words.back()).run();
}

}  // namespace
}  // namespace suggest

constexpr Command suggest_command{
    .name = "__suggest",
    .group = Group::hidden,
    .operands = {"-- WORD...", any_number},
    .options = {suggest::own_options},
    .summary = "List the completions of the last word",
    .example = "tk __suggest -- ls --st",
    .doing = "completing",
    .run = suggest::run,
};

}  // namespace tk::cli
