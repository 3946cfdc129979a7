#include "tk/cli/context.hpp"

#include <set>

#include "tk/cli/hints.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/render/outcomes.hpp"

namespace tk::cli {

void Context::enter_named_directory() const {
  for (const std::string& directory : arguments_.values(global::cwd)) os::change_directory(directory);
}

config::Overrides Context::overrides() const {
  std::optional<std::string> config = arguments_.value(global::config);
  if (!config) config = os::variable("TK_CONFIG");
  return {arguments_.value(global::ticket_dir), config, arguments_.value(global::remote)};
}

store::CacheUse Context::cache_use(store::CacheUse usual) const {
  if (arguments_.has(global::no_cache)) return store::CacheUse::bypass;
  return arguments_.has(global::verify) ? store::CacheUse::verify : usual;
}

app::Reach Context::reach() const {
  const ShowsUnmerged when =
      arguments_.command() != nullptr ? arguments_.command()->shows_unmerged : ShowsUnmerged::if_asked;
  if (when == ShowsUnmerged::in_its_own_way) return app::Reach::here;
  if (arguments_.has(global::everywhere)) return app::Reach::everywhere;
  const bool is_usual =
      when == ShowsUnmerged::always || (when == ShowsUnmerged::on_terminal && out().is_terminal());
  return is_usual ? app::Reach::everywhere_if_possible : app::Reach::here;
}

Error Context::with_whereabouts(const Error& error) {
  const std::vector<std::string> places =
      projects_ ? projects_->places_that_have(error.subject()) : std::vector<std::string>();
  if (places.empty()) return error;
  return error.with_hint(text_of("It is in {}, and not merged here. `tk show {} --everywhere` shows it.",
                                 ticket::join(places, ", "), ticket::shell_word(error.subject())));
}

app::Projects& Context::projects() {
  if (projects_) return *projects_;
  const bool is_recursive = arguments_.has(global::recursive);
  if (is_recursive) arguments_.check_exclusive({&global::recursive, &global::ticket_dir, &global::config});
  arguments_.check_exclusive({&global::at, &global::staged, &global::everywhere});
  return projects_.emplace(
      app::Opening{overrides(), program_, cache_use(), is_recursive, arguments_.filled(global::at),
                   arguments_.has(global::staged), reach()},
      console_);
}

void Context::require_one_project() const {
  if (!arguments_.has(global::recursive)) return;
  const std::string_view name = arguments_.command()->name;
  throw invalid(text_of("{} works on one project, so it needs -C and not -R", name),
                text_of("For example: tk -C PROJECT {}", name));
}

Project& Context::any_project() {
  require_one_project();
  return projects().only();
}

Project& Context::project() {
  any_project().check_directory();
  return any_project();
}

Project& Context::open_project(config::Location location, store::CacheUse usual) {
  opened_.reset();
  opened_ = std::make_unique<Project>(std::move(location), cache_use(usual), program_, console_);
  return *opened_;
}

Error Context::in_project(const Project& project, const Error& error) const {
  if (project.name().empty()) return error;
  return error.during(text_of("project {}: {}", project.name(),
                              error.context().empty() ? arguments_.command()->doing : error.context()));
}

Error Context::with_hint_for_stray(const Error& error, std::string_view first,
                                   const std::string& word) const {
  if (error.kind() != Error::Kind::missing || word == arguments_.operand(0)) return error;
  return error.with_hint(std::string(
      ticket::trim(error.hint() + '\n' + hint_for_stray_word(*arguments_.command(), first, word))));
}

app::Reference Context::find(const std::string& text, store::Purpose purpose) {
  app::Reference reference = projects().find(text, purpose);
  reference.project->check_directory();
  if (projects().are_several()) console_.set_activity(in_project(*reference.project, invalid("")).context());
  return reference;
}

std::vector<std::optional<app::Reference>> Context::find_each(std::span<const std::string> words) {
  if (words.empty()) arguments_.require(0);
  // A fault that is about no one word is met here, once.
  if (projects().are_several()) {
    static_cast<void>(projects().opened());
  } else {
    project();
  }
  std::vector<std::optional<app::Reference>> references;
  std::string first;
  for (const std::string& word : words) {
    try {
      references.emplace_back(projects().find(word, store::for_writing_after(first)));
      if (first.empty()) first = references.back()->id;
    } catch (const Error& error) {
      references.emplace_back();
      console_.report({{with_hint_for_stray(error, first, word), true}});
    }
  }
  return references;
}

void Context::in_each_project(std::span<const std::string> words,
                              const std::function<void(Project&, const std::vector<std::string>&)>& work) {
  for (const auto& [project, ids] : app::by_project(find_each(words))) {
    try {
      work(*project, ids);
    } catch (const Error& error) {
      if (error.code() == EPIPE) throw;
      console_.report({{in_project(*project, error), true}});
    }
  }
}

void Context::announce(const app::Outcome& outcome, std::string_view doing, const MoreJson& more) {
  const Project& project = *outcome.project;
  for (const workflow::Notice& notice : outcome.notices) console_.notify(notice);
  for (const auto& [error, id, text] : outcome.refusals) {
    if (!id.empty() && !doing.empty() && error.context().empty()) {
      console_.report({{error.during(text_of("{} {}", doing, project.label(id))), true}});
    } else if (text.empty() || doing.empty()) {
      console_.report({{in_project(project, error), true}});
    } else {
      const std::string& first = outcome.effects.empty() ? arguments_.operand(0) : outcome.effects.front().id;
      console_.report({{in_project(project, with_hint_for_stray(error, first, text)), true}});
    }
  }

  const bool in_json = arguments_.has(changes::json);
  std::set<std::string_view> shown;
  for (const store::Affected& one : outcome.tickets) shown.insert(one.row.id);
  for (const Effect& effect : outcome.effects) {
    if (effect.is_failure()) console_.exit_with(ExitCode::failure);
    const bool is_shown =
        effect.id.empty() ? effect.count > 0 : shown.contains(effect.id) && !effect.is_failure();
    if (!in_json) out().text(render::in_words(effect, project));
    if (in_json && !is_shown) console_.remark(ticket::trim(render::in_words(effect, project)));
  }
  if (!in_json) return;
  for (const store::Affected& one : outcome.tickets) {
    if (one.row.is_valid()) render::put_open_object(out(), one.row, project.name());
    render::JsonObject object = one.row.is_valid() ? render::JsonObject::resume(out())
                                                   : render::JsonObject(out()).text("id", one.row.id);
    if (one.is_deleted()) object.flag("deleted", true);
    if (more) more(std::string(one.row.id), object);
    object.close();
    out().put('\n');
  }
}

app::Outcome Context::change(const app::Step& step, std::string_view doing) {
  app::Outcome outcome = std::move(app::apply(projects(), {&step, 1}, app::Freed::unwanted).front());
  announce(outcome, doing);
  return outcome;
}

std::vector<app::Outcome> Context::change_each(
    std::span<const std::string> words, const std::function<app::Action(std::size_t, Project&)>& action,
    app::Freed freed) {
  const std::vector<std::optional<app::Reference>> references = find_each(words);
  std::vector<app::Step> steps;
  for (std::size_t at = 0; at < references.size(); ++at) {
    if (references[at]) steps.push_back({*references[at], action(at, *references[at]->project)});
  }
  return app::apply(projects(), steps, freed);
}

void Context::forgive_empty(Options options) {
  if (!arguments_.has_empty(options)) return;
  const auto answers = projects().ask([](Project& project) { return project.policy().takes_any_value; });
  if (std::all_of(answers.begin(), answers.end(), [](const app::Of<bool>& one) { return one.answer; }))
    arguments_.drop_empty(options);
}

void Context::mark_ids() {
  // Beyond this many, the marks would take longer than the list.
  constexpr std::size_t most = 2000;
  if (!out().is_terminal() || !out().has_colour() || projects().are_several()) return;
  any_project().store().query(store::Need::names, [&](const Snapshot& snapshot) {
    if (snapshot.census().total() > most) return false;
    const std::vector<std::string_view> ids = snapshot.ids(Scope::live);
    const auto parts = store::shortest_parts(ids, [&](std::string_view name) {
      return snapshot.find_by_name(name) || !snapshot.renamed_from(name, Scope::live).empty();
    });
    for (std::size_t at = 0; at < ids.size(); ++at) out().mark(ids[at], parts[at]);
    return true;
  });
}

void Context::report_problems(Project& project) {
  console_.report(project.store().query(store::Need::names,
                                        [](const Snapshot& snapshot) { return snapshot.problems(); }));
}

void Context::warn_of_unknown_keys(const Project& project) {
  for (const auto& [name, nearest, file] : project.location().config.unknown_keys) {
    console_.remark(ticket::same_word(name, nearest)
                        ? text_of("{}: warning: {} is not a string, and has no effect", file, name)
                        : text_of("{}: warning: unknown key: {}{}", file, name,
                                  nearest.empty() ? "" : ". Did you mean " + nearest + "?"));
  }
}

void Context::finish() {
  for (store::Problem& problem : console_.take_problems()) {
    problem.error = with_whereabouts(problem.error);
    console_.report({problem});
  }
  for (store::Problem& fault : projects_ ? projects_->take_faults() : std::vector<store::Problem>()) {
    fault.fatal = fault.fatal && !tolerates_faults_;
    console_.report({fault});
  }
  if (os::variable("TK_TRACE").value_or("0") == "0") return;
  const bool has_one = projects_ && !projects_->are_several() && !projects_->opened().empty();
  const Project* project = has_one ? projects_->opened().front() : opened_.get();
  if (project == nullptr) return;
  constexpr std::array<std::string_view, 5> routes{"", "warm", "reconcile", "cold", "bypass"};
  const store::Store& store = project->store();
  if (store.effort().route == store::Route::none) return;
  console_.remark(text_of("cache: path={} statted={} parsed={}",
                          routes.at(static_cast<std::size_t>(store.effort().route)),
                          store.effort().work.statted, store.effort().work.parsed));
}

}  // namespace tk::cli
