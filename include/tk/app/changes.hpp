#pragma once

#include <chrono>
#include <map>

#include "tk/app/projects.hpp"
#include "tk/os/directory_events.hpp"

namespace tk::app {

/// The one wait of a front end that runs on. It ends at any change that could alter a view: to the tickets,
/// the archive, the config, the worktrees or the refs, or of the date.
class Changes {
 public:
  /// Make it before the first view, so that nothing can change unseen.
  explicit Changes(Projects& projects,
                   os::DirectoryEvents::Method method = os::DirectoryEvents::Method::best);

  /// The caller's own way to sleep: until the descriptor is readable, the time is over, or something of its
  /// own happens. The descriptor may be -1.
  using Sleep = std::function<void(int descriptor, std::optional<std::chrono::milliseconds> timeout)>;
  /// Where events cannot be trusted, a look costs something, and is taken only for someone who is watching.
  enum class Audience : std::uint8_t { present, absent };
  /// Sleeps once. If it returns true, the projects have been reopened, and views are to be made again with
  /// `Need::certainty`.
  bool wait(const Sleep& sleep, Audience audience = Audience::present);

 private:
  /// The names in a directory that matter.
  struct Interest {
    std::set<std::string> names{};
    bool tickets = false;
    bool all = false;

    [[nodiscard]] bool has(std::string_view name) const;
    bool operator==(const Interest&) const = default;
  };
  using Interests = std::map<std::string, Interest>;

  static void add_interests(Project& project, Interests& interests);
  [[nodiscard]] Interests interests() const;
  void follow();
  /// Of the files that are polled. It moves with any change to them.
  [[nodiscard]] std::uint64_t fingerprint() const;
  bool has_news(Audience audience);

  Projects& projects_;
  os::DirectoryEvents events_;
  Interests interests_;
  std::vector<std::string> polled_;
  std::uint64_t fingerprint_ = 0;
  /// When a deferral ends, or a ticket becomes overdue.
  std::optional<ticket::Time> next_date_;
  os::Stopwatch clock_;
  std::chrono::nanoseconds next_poll_{};
  /// When to take in what has been noticed.
  std::optional<std::chrono::nanoseconds> due_;
};

}  // namespace tk::app
