#pragma once

#include <map>
#include <set>

#include "tk/config/location.hpp"
#include "tk/store/names.hpp"
#include "tk/store/transaction.hpp"
#include "tk/ticket/merging/merge.hpp"
#include "tk/ticket/text/calendar.hpp"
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

/// A reference to an old ID arrives with a merge soon after the rename, or not at all, so a hint looks no
/// further.
inline constexpr std::size_t recent_commits = 200;

/// When a ticket was finished.
struct Closing {
  ticket::Time time;
  /// It may have been any time before that, which is where a shallow clone's history begins.
  bool is_at_latest = false;
};

struct NamingCommit {
  std::string hash;
  std::string subject;
  ticket::Time time;
};

/// By ID, the commits whose messages name a ticket, newest first.
using NamingCommits = std::map<std::string, std::vector<NamingCommit>, std::less<>>;

/// One of `count` directories that make IDs on one machine without a common lock.
struct IdSlot {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

/// A ticket directory with its configuration: what every command works on.
class Project {
 public:
  /// `program_name` is the name we were started under. For `source`, see `store::Options`.
  Project(config::Location location, store::CacheUse cache_use, std::string_view program_name,
          store::Observer& observer, std::optional<std::shared_ptr<const store::Source>> source = {});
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
  virtual void transact(const std::function<void(Transaction&)>& body);
  /// What the last transaction was about.
  [[nodiscard]] const std::vector<store::Affected>& affected() const { return affected_; }

  /// Has the current transaction end with a look at whether this ticket can still finish.
  void note_new_relation(const Id& id) { related_.push_back(id); }

  /// Who is at work here, and whether someone elsewhere has taken a ticket. Only git can tell.
  [[nodiscard]] virtual std::string user_name() const { return {}; }
  [[nodiscard]] virtual IdSlot id_slot() const { return {}; }
  virtual void remark_if_held(const Row& /*row*/) {}

  virtual void drop_held(std::vector<Row>& /*rows*/) {}
  /// One for each of these finished rows. Where the file does not say, this goes by its mtime, and git by the
  /// commit.
  virtual std::vector<Closing> closings_of(const std::vector<Row>& rows);
  /// When each of these tickets was last changed: by its mtime, and git by the last commit that changed or
  /// named it.
  virtual std::vector<ticket::Time> updates_of(const Tickets& tickets, const std::vector<Row>& rows);
  virtual NamingCommits commits_naming(const store::Names& /*names*/) { return {}; }
  /// The IDs of those that are named in the files at or below an absolute path, or by a commit that changed
  /// one.
  virtual std::set<std::string, std::less<>> named_by_code(const store::Names& /*names*/,
                                                           const std::string& /*path*/) {
    return {};
  }
  /// The absolute path of the work tree, or else of the folder that holds the ticket directory.
  [[nodiscard]] virtual std::string top() const;
  /// Which of these IDs, which lead nowhere, belonged to tickets that are now here under another, by the
  /// guess that git's last `most_commits` allow.
  virtual ticket::Renames guess_renames(const std::set<std::string, std::less<>>& /*ids*/,
                                        std::size_t /*most_commits*/) {
    return {};
  }
  /// Tells the user that so many closing times are not known well enough.
  void remark_on_unknown_closings(std::size_t count) const;

  /// Tells the user something that is no fault.
  void remark(std::string_view line) const {
    observer_.remark((name_.empty() || line.empty() ? "" : name_ + ": ").append(line));
  }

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

 protected:
  [[nodiscard]] store::Observer& observer() const { return observer_; }

 private:
  /// Called when git might otherwise see the cache.
  virtual void hide_cache() const {}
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
  store::Observer& observer_;
  std::string name_;
  mutable std::map<std::string, Error> doubts_;
  std::vector<Id> related_;
  std::vector<store::Affected> affected_;
};

/// The present, as tickets record it.
ticket::Time now();
/// The user's calendar at this moment.
ticket::Calendar calendar();

}  // namespace tk::workflow
