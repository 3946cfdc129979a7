#pragma once

#include <map>

#include "tk/config/location.hpp"
#include "tk/store/transaction.hpp"
#include "tk/ticket/text/calendar.hpp"
#include "tk/workflow/notice.hpp"
#include "tk/workflow/past.hpp"
#include "tk/workflow/policy.hpp"

namespace tk::workflow {

using store::Need;
using store::Relation;
using store::Row;
using store::Scope;
using store::Snapshot;
using store::TicketFile;
using store::Tickets;
using store::Transaction;
using ticket::Id;

/// One of `count` directories that make IDs on one machine without a common lock.
struct IdSlot {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

/// A ticket directory with its configuration: what every command works on.
class Project {
 public:
  /// `program_name` is the name we were started under. For the last two, see `store::Options`.
  Project(config::Location location, store::CacheUse cache_use, std::string_view program_name,
          Observer& observer, std::function<void()> hide_from_git,
          std::optional<std::shared_ptr<const store::Source>> source = {});
  virtual ~Project() = default;

  [[nodiscard]] store::Store& store() { return store_; }
  [[nodiscard]] const store::Store& store() const { return store_; }
  [[nodiscard]] const config::Location& location() const { return location_; }
  [[nodiscard]] const ticket::Vocabulary& vocabulary() const { return location_.config.vocabulary; }

  /// Makes it one of several, which are told apart by their names.
  void set_name(std::string name) { name_ = std::move(name); }
  /// Empty for a project that stands alone.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// `PROJECT:ID`, or for one that stands alone the ID.
  [[nodiscard]] std::string label(std::string_view id) const {
    return (name_.empty() ? "" : name_ + ':').append(id);
  }
  /// For a word in a question that means nothing here. One that stands alone throws `error`. Among several it
  /// is kept, and the caller goes on as if no ticket had the word, since another project may know it.
  void doubt(const std::string& word, const Error& error) const;
  [[nodiscard]] const std::map<std::string, Error>& doubts() const { return doubts_; }

  /// `Store::transact`, with a warning afterwards of any deadlock that it has made.
  void transact(const std::function<void(Transaction&)>& body);
  /// `Transaction::all_or_nothing`, which takes back the notices of a step that fails too.
  void attempt(Transaction& transaction, const std::function<void()>& step);

  /// Tells the user something that is no fault.
  void notify(Notice notice);
  /// The same if there are any closing times that are not known well enough.
  void remark_on_unknown_closings(std::size_t count) {
    if (count > 0) notify({.kind = Notice::Kind::unknown_closings, .count = count});
  }
  /// Calls `work`, and returns its notices. They go to the observer only if it throws.
  std::vector<Notice> record(const std::function<void()>& work);
  /// What the last transaction of that work was about.
  [[nodiscard]] const std::vector<store::Affected>& affected() const { return affected_; }

  /// Has the current transaction end with a look at whether this ticket can still finish.
  void note_new_relation(const Id& id) { related_.push_back(id); }

  [[nodiscard]] virtual Past& past() = 0;
  [[nodiscard]] virtual IdSlot id_slot() const = 0;
  /// Drops the tickets that someone elsewhere has taken.
  virtual void drop_held(std::vector<Row>& rows) = 0;
  /// The absolute path of the work tree, or else `folder`.
  [[nodiscard]] virtual std::string top() const = 0;
  /// That of the folder which holds the ticket directory.
  [[nodiscard]] std::string folder() const;

  /// The policy of a directory with these tickets, unless the user has chosen one.
  [[nodiscard]] const Policy& policy(const Snapshot& snapshot) const {
    return policy_for(chosen_dialect_ ? cache::Census{} : snapshot.census());
  }
  /// The same for this directory. Also works within a transaction.
  [[nodiscard]] const Policy& policy();

  /// Gives a directory that has no tickets yet this dialect, unless the user has chosen one.
  void prefer(ticket::Dialect dialect) { empty_dialect_ = dialect; }

  /// Throws if there is no directory and the policy needs one.
  void check_directory();
  /// Throws if there is none, whatever the policy.
  void require_directory();
  [[nodiscard]] std::string id_prefix() const;

  [[nodiscard]] Observer& observer() const { return observer_; }

  /// Whether its tickets have the work of other worktrees and branches merged in.
  [[nodiscard]] bool sees_everywhere() const { return sees_everywhere_; }

 protected:
  void set_sees_everywhere(bool sees) { sees_everywhere_ = sees; }

 private:
  void remark_on_dialect(const cache::Census& before);
  [[nodiscard]] const Policy& policy_for(const cache::Census& census) const;
  [[nodiscard]] std::optional<std::chrono::seconds> verify_after(const cache::Census& census,
                                                                 Need need) const;

  config::Location location_;
  std::optional<ticket::Dialect> chosen_dialect_;
  /// By dialect, with what the config changes.
  std::array<Policy, ticket::dialect_names.size()> policies_;
  ticket::Dialect empty_dialect_ = ticket::Dialect::native;
  store::Store store_;
  Observer& observer_;
  std::string name_;
  mutable std::map<std::string, Error> doubts_;
  std::vector<Id> related_;
  std::vector<store::Affected> affected_;
  std::vector<Notice> notices_;
  bool is_recording_ = false;
  bool sees_everywhere_ = false;
};

/// The present, as tickets record it.
ticket::Time now();
/// The user's calendar at this moment.
ticket::Calendar calendar();

}  // namespace tk::workflow
