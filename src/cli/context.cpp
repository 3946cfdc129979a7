#include "tk/cli/context.hpp"

#include <set>

#include "tk/cli/hints.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"

namespace tk::cli {

void Context::enter_named_directory() const {
  for (const std::string& directory : arguments_.values(global::cwd)) os::change_directory(directory);
}

config::Overrides Context::overrides() const {
  if (!name_.empty()) return {{}, {}, arguments_.value(global::remote), root_, true};
  std::optional<std::string> config = arguments_.value(global::config);
  if (!config) config = os::variable("TK_CONFIG");
  return {arguments_.value(global::ticket_dir), config, arguments_.value(global::remote), root_};
}

// Paths that were typed are from where we were started, so with any of those we stay there.
config::Overrides Context::overrides_in_git() const {
  config::Overrides typed = overrides();
  if (name_.empty() && !typed.ticket_dir && !typed.config_file && !os::variable("TICKETS_DIR"))
    typed.root = git::distant_work_tree().value_or(typed.root);
  return typed;
}

team::GitProject& Context::any_project() {
  if (project_) return *project_;
  if (!names_revision()) {
    if (!open_project(locate()).store().exists()) project_->remark_if_sparse();
    return *project_;
  }
  arguments_.check_exclusive({&global::at, &global::staged});
  return named(project_.emplace(team::revision_of(overrides_in_git(), arguments_.filled(global::at)),
                                index_use(history::IndexUse::read), program_, console_));
}

team::GitProject& Context::project_in_git(const std::string& revision) {
  if (names_revision()) return any_project();
  const config::Overrides typed = overrides_in_git();
  if (!team::repository_in_use(typed).is_bare)
    return project_ ? *project_ : open_project(config::locate(typed));
  return named(project_.emplace(team::revision_of(typed, revision), index_use(history::IndexUse::update),
                                program_, console_));
}

store::CacheUse Context::cache_use(store::CacheUse usual) const {
  if (arguments_.has(global::no_cache)) return store::CacheUse::bypass;
  return arguments_.has(global::verify) ? store::CacheUse::verify : usual;
}

team::GitProject& Context::open_project(config::Location location, store::CacheUse usual) {
  return named(project_.emplace(std::move(location), cache_use(usual), program_, console_));
}

team::GitProject& Context::project() {
  any_project().check_directory();
  return any_project();
}

void Context::announce(const std::vector<Deed>& deeds, const MoreJson& more) {
  const bool in_json = arguments_.has(changes::json);
  std::set<std::string_view> shown;
  for (const store::Affected& one : any_project().affected()) shown.insert(one.row.id);
  for (const Deed& deed : deeds) {
    if (deed.is_failure()) console_.exit_with(ExitCode::failure);
    const bool is_shown = deed.id.empty() ? deed.count > 0 : shown.contains(deed.id) && !deed.is_failure();
    Deed labelled = deed;
    if (!deed.id.empty()) labelled.id = any_project().label(deed.id);
    if (deed.kind == Deed::Kind::renamed) labelled.detail = any_project().label(deed.detail);
    if (!in_json) out().text(in_words(labelled));
    if (in_json && !is_shown) console_.remark(ticket::trim(in_words(labelled)));
  }
  if (!in_json) return;

  for (const store::Affected& one : any_project().affected()) {
    if (one.row.is_valid()) render::put_open_object(out(), one.row);
    render::JsonObject object = one.row.is_valid() ? render::JsonObject::resume(out())
                                                   : render::JsonObject(out()).text("id", one.row.id);
    if (one.deleted) object.flag("deleted", true);
    if (more) more(Id(one.row.id), object);
    object.close();
    out().put('\n');
  }
}

std::vector<Deed> Context::change_each(std::span<const std::string> typed, std::string_view doing,
                                       const Change& change, team::LockScope scope) {
  if (typed.empty()) arguments_.require(0);
  std::vector<Deed> deeds;
  std::vector<store::Problem> failures;
  project().transact(scope, [&](Transaction& transaction) {
    // A transaction may be run twice.
    deeds.clear();
    failures.clear();
    std::string first = typed.front();
    for (const std::string& one : typed) {
      const bool is_first = &one == typed.data();
      std::optional<Id> id;
      try {
        id = transaction.resolve(one, "ticket",
                                 is_first ? store::for_writing : store::for_writing_after(first));
        if (is_first) first = id->text();
        transaction.all_or_nothing([&] { deeds.push_back(change(transaction, *id)); });
        transaction.mention(*id);
      } catch (Error& error) {
        if (!id && !is_first && error.kind() == Error::Kind::missing)
          error = error.with_hint(std::string(
              ticket::trim(error.hint() + '\n' + hint_for_stray_word(*arguments_.command(), first, one))));
        failures.push_back({id && error.context().empty()
                                ? error.during(text_of("{} {}", doing, project().label(id->text())))
                                : error,
                            true});
      }
    }
  });
  console_.report(failures);
  return deeds;
}

void Context::change_first(std::string_view doing, const Change& change) {
  announce(change_each({&arguments_.operand(0), 1}, doing, change));
}

void Context::forgive_empty(Options options) {
  if (arguments_.has_empty(options) && any_project().policy().takes_any_value) arguments_.drop_empty(options);
}

std::optional<Id> Context::named_ticket() {
  if (arguments_.operands().empty()) return std::nullopt;
  return project().store().read(arguments_.operand(0)).id();
}

void Context::mark_ids() {
  // Beyond this many, the marks would take longer than the list.
  constexpr std::size_t most = 2000;
  if (!out().is_terminal() || !out().has_colour() || !name_.empty() || arguments_.has(global::recursive))
    return;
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

void Context::report_problems() {
  console_.report(project().store().query(store::Need::names,
                                          [](const Snapshot& snapshot) { return snapshot.problems(); }));
}

void Context::warn_of_unknown_keys() {
  for (const auto& [name, nearest, file] : any_project().location().config.unknown_keys) {
    console_.remark(ticket::same_word(name, nearest)
                        ? text_of("{}: warning: {} is not a string, and has no effect", file, name)
                        : text_of("{}: warning: unknown key: {}{}", file, name,
                                  nearest.empty() ? "" : ". Did you mean " + nearest + "?"));
  }
}

void Context::trace() const {
  if (!project_ || os::variable("TK_TRACE").value_or("0") == "0") return;
  constexpr std::array<std::string_view, 5> routes{"", "warm", "reconcile", "cold", "bypass"};
  const store::Store& store = project_->store();
  if (store.effort().route == store::Route::none) return;
  console_.remark(text_of("cache: path={} statted={} parsed={}",
                          routes.at(static_cast<std::size_t>(store.effort().route)),
                          store.effort().work.statted, store.effort().work.parsed));
}

}  // namespace tk::cli
