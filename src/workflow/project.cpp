#include "tk/workflow/project.hpp"

#include <utility>

#include "tk/os/clock.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/checking/deadlock.hpp"

namespace tk::workflow {
namespace {

std::optional<ticket::Dialect> chosen_dialect(const config::Config& config, std::string_view program_name) {
  if (const auto word = os::variable("TK_DIALECT")) {
    const auto dialect = ticket::dialect_of(*word);
    if (!dialect)
      throw invalid(text_of("invalid dialect: {}", *word), "Use native or classic.")
          .during("reading TK_DIALECT");
    return dialect;
  }
  if (config.dialect || os::base_name(program_name) != "ticket") return config.dialect;
  return ticket::Dialect::classic;
}

Policy configured(ticket::Dialect dialect, const config::Config& config) {
  Policy policy = policy_of(dialect, config.rules);
  policy.inherits_blockers = config.inherit_blockers && !policy.enforces_rules;
  policy.requires_children = config.close_requires.contains(config::Condition::children);
  return policy;
}

}  // namespace

Project::Project(config::Location location, store::CacheUse cache_use, std::string_view program_name,
                 Observer& observer, std::function<void()> hide_from_git,
                 std::optional<std::shared_ptr<const store::Source>> source)
    : location_(std::move(location)),
      chosen_dialect_(chosen_dialect(location_.config, program_name)),
      policies_{configured(ticket::Dialect::native, location_.config),
                configured(ticket::Dialect::classic, location_.config)},
      store_(location_.directory,
             {vocabulary(), cache_use,
              [this](const cache::Census& census, Need need) { return verify_after(census, need); },
              std::move(hide_from_git), std::move(source)},
             observer),
      observer_(observer) {}

void Project::transact(const std::function<void(Transaction&)>& body) {
  cache::Census before;
  const auto first_notice = std::ssize(notices_);
  store_.transact([&](Transaction& transaction) {
    // This may be the second run.
    related_.clear();
    notices_.erase(notices_.begin() + first_notice, notices_.end());
    if (!chosen_dialect_)
      before = store_.query(Need::names, [](const Snapshot& snapshot) { return snapshot.census(); });
    body(transaction);
    affected_ = transaction.affected();
  });
  remark_on_dialect(before);
  for (const Id& id : related_) warn_of_deadlocks(*this, id);
}

void Project::attempt(Transaction& transaction, const std::function<void()>& step) {
  const auto first_notice = std::ssize(notices_);
  try {
    transaction.all_or_nothing(step);
  } catch (const Error&) {
    notices_.erase(notices_.begin() + first_notice, notices_.end());
    throw;
  }
}

void Project::notify(Notice notice) {
  notice.project = name_;
  if (!is_recording_) return observer_.notify(notice);
  notices_.push_back(std::move(notice));
}

std::vector<Notice> Project::record(const std::function<void()>& work) {
  const auto end = [&] {
    is_recording_ = false;
    return std::exchange(notices_, {});
  };
  affected_.clear();
  is_recording_ = true;
  try {
    work();
  } catch (const Error&) {
    for (const Notice& notice : end()) observer_.notify(notice);
    throw;
  }
  return end();
}

// With none chosen the majority decides, and to archive, delete or import tickets can tip that.
void Project::remark_on_dialect(const cache::Census& before) {
  const std::size_t margin =
      std::max(before.classic, before.native) - std::min(before.classic, before.native);
  if (before.total() == 0 || margin > 2 * affected_.size()) return;
  const Policy& earlier = policy_for(before);
  const Policy& later = policy();
  if (later.dialect == earlier.dialect) return;

  Notice notice{Notice::Kind::dialect_changed,
                "",
                {std::string(name_of(later.dialect)), std::string(name_of(earlier.dialect))}};
  if (later.enforces_rules != earlier.enforces_rules)
    notice.facts.emplace_back(later.enforces_rules ? "on" : "off");
  notify(std::move(notice));
}

std::string Project::folder() const { return os::parent_path(os::real_path(location_.directory)); }

void Project::doubt(const std::string& word, const Error& error) const {
  if (name_.empty()) throw Error(error);
  doubts_.emplace(word, error);
}

const Policy& Project::policy_for(const cache::Census& census) const {
  const ticket::Dialect of_most =
      census.classic > census.native ? ticket::Dialect::classic : ticket::Dialect::native;
  return policies_.at(
      static_cast<std::size_t>(chosen_dialect_.value_or(census.total() == 0 ? empty_dialect_ : of_most)));
}

std::optional<std::chrono::seconds> Project::verify_after(const cache::Census& census, Need need) const {
  // Up to this many, a look at every file is over before anyone could notice.
  constexpr std::size_t small_directory = 2000;
  if (const auto setting = location_.config.verify_after)
    return setting == config::never ? std::nullopt : setting;
  if (need == Need::contents && census.total() <= small_directory) return std::chrono::seconds(0);
  return policy_for(census).verify_after;
}

const Policy& Project::policy() {
  if (chosen_dialect_) return policy_for({});
  return *store_.query(Need::names, [&](const Snapshot& snapshot) { return &policy(snapshot); });
}

void Project::check_directory() {
  if (policy_for({}).needs_directory) require_directory();
}

void Project::require_directory() {
  if (store_.exists()) return;
  const std::string place = location_.chosen ? " at " + location_.directory : "";
  throw Error(Error::Kind::missing, "no .tickets directory found" + place,
              "`tk setup` or `tk create` makes one.");
}

std::string Project::id_prefix() const {
  if (!location_.config.id_prefix.empty()) return location_.config.id_prefix;
  return ticket::prefix_for(
      ticket::composed(os::base_name(os::real_path(os::parent_path(location_.directory)))));
}

ticket::Time now() { return std::chrono::floor<std::chrono::microseconds>(os::now()); }

ticket::Calendar calendar() { return {now(), os::local_offset}; }

}  // namespace tk::workflow
