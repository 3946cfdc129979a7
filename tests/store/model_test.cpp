#include <csignal>

#include "support/dice.hpp"
#include "support/rig.hpp"
#include "tk/os/lock.hpp"

namespace tk::test {
namespace {

/// Random commands and outside changes, beside a map that says what the listing must be.
class ModelRun {
 public:
  ModelRun(unsigned seed, std::size_t tickets, bool with_watcher) : dice_(seed), with_watcher_(with_watcher) {
    rig_.shares_with_real_process = with_watcher;
    rig_.put_many(tickets);
    for (std::size_t number = 0; number < tickets; ++number)
      model_[numbered(number) + ".md"] = {"open", "About " + numbered(number), {}};
  }

  void step() {
    if (with_watcher_ && dice_.one_in(12)) move_watcher();
    if (with_watcher_ && model_.size() >= 3 && dice_.one_in(3)) edit_in_place();
    if (model_.size() < 3 || dice_.one_in(3)) {
      change_from_outside();
    } else {
      run_command();
    }
    std::string expected;
    for (const auto& [name, ticket] : model_) {
      const std::string blockers =
          ticket.blockers.empty() ? "" : " <- blocked-by: [" + ticket::join(ticket.blockers, ", ") + "]";
      expected +=
          text_of("{} [{}] - {}{}\n", name.substr(0, name.size() - 3), ticket.status, ticket.title, blockers);
    }
    // Now and then a change is left for the next command to find.
    if (dice_.one_in(5)) return;
    // Without a watcher to ask, `ls` need not see an edit in place until another command has looked.
    if (std::exchange(edited_, false) && (!watcher_ || rig_.watcher_is_stalled)) rig_.tk({"stats"});
    REQUIRE(rig_.listing() == expected);
  }

 private:
  struct Ticket {
    std::string status;
    std::string title;
    Strings blockers;
  };

  // It comes, stalls, goes on and dies.
  void move_watcher() {
    if (!watcher_) {
      watcher_.emplace(Strings{rig_.home() + "/bin/tk", "watch"}, rig_.environment, rig_.root(), Launch{});
      while (!watcher_->next_line(os::Stream::error).starts_with("watching")) {
      }
    } else if (dice_.one_in(3)) {
      watcher_.reset();
      rig_.watcher_is_stalled = false;
    } else {
      // It may be stopped only while it does not hold the lock, or no command could write.
      const auto lock = os::Lock::acquire(os::Directory::make(rig_.directory()), ".cache.lock",
                                          std::chrono::hours(1), [] {});
      rig_.watcher_is_stalled = !rig_.watcher_is_stalled;
      rig_.watcher_is_stalled ? watcher_->stop() : watcher_->send_signal(SIGCONT);
    }
  }

  void edit_in_place() {
    const std::string id = some_id();
    const Ticket ticket{dice_.pick({"open", "in_progress", "closed"}), std::to_string(++counter_), {}};
    rig_.put(id, {.status = ticket.status, .title = ticket.title});
    model_[id + ".md"] = ticket;
    edited_ = true;
  }

  // From the first few, so that changes meet.
  std::string some_id() {
    const std::string& name =
        std::next(model_.begin(),
                  static_cast<std::ptrdiff_t>(dice_.below(std::min<std::size_t>(model_.size(), 25))))
            ->first;
    return name.substr(0, name.size() - 3);
  }

  void change_from_outside() {
    const std::string fresh = text_of("{}{}", dice_.pick({"a", "a-", "s", std::string(30, 'b')}), ++counter_);
    const std::size_t kind = model_.size() < 3 ? 0 : dice_.below(5);
    const std::string id = kind == 0 ? fresh : some_id();
    if (kind <= 1) {
      const Ticket ticket{dice_.pick({"open", "in_progress", "closed"}), fresh, {}};
      rig_.replace(id, native(id, {.status = ticket.status, .title = ticket.title}));
      model_[id + ".md"] = ticket;
    } else if (kind <= 3) {
      if (kind == 3) model_[fresh + ".md"] = model_.at(id + ".md");
      rig_.rename(".tickets/" + id + ".md", kind == 3 ? ".tickets/" + fresh + ".md" : "removed");
      model_.erase(id + ".md");
    } else if (dice_.one_in(3)) {
      rig_.remove(".tickets/.cache");
    }
  }

  [[nodiscard]] bool waits_for(const std::string& id, const std::string& other) const {
    const auto found = model_.find(id + ".md");
    return id == other ||
           (found != model_.end() &&
            std::any_of(found->second.blockers.begin(), found->second.blockers.end(),
                        [&](const std::string& blocker) { return waits_for(blocker, other); }));
  }

  bool expect(const Strings& command, bool allowed) {
    const Outcome outcome = rig_.tk(command);
    INFO(ticket::join(command, " ") << ": " << outcome.err);
    REQUIRE((outcome.code == 0) == allowed);
    return allowed;
  }

  void run_command() {
    const std::string id = some_id();
    const std::string other = some_id();
    Ticket& ticket = model_.at(id + ".md");
    const bool is_closed = ticket.status == "closed";
    const bool is_free =
        std::all_of(ticket.blockers.begin(), ticket.blockers.end(), [&](const std::string& blocker) {
          return model_.contains(blocker + ".md") && model_.at(blocker + ".md").status == "closed";
        });
    const std::string title = std::to_string(++counter_);
    switch (dice_.below(7)) {
      case 0:
        model_[std::string(ticket::trim(rig_.tk({"create", title}).out)) + ".md"] = {"open", title, {}};
        break;
      case 1:
        if (expect({"start", id}, ticket.status == "open" && is_free)) ticket.status = "in_progress";
        break;
      case 2:
        if (expect({"close", id}, ticket.status == "in_progress")) ticket.status = "closed";
        break;
      case 3:
        if (expect({"reopen", id}, is_closed)) ticket.status = "open";
        break;
      case 4:
        if (expect({"block", id, other},
                   !is_closed && !ticket::includes(ticket.blockers, other) && !waits_for(other, id)))
          ticket.blockers.push_back(other);
        break;
      case 5:
        if (!ticket.blockers.empty() && expect({"unblock", id, ticket.blockers.back()}, !is_closed))
          ticket.blockers.pop_back();
        break;
      default:
        if (expect({"update", id, "--title", title}, true)) ticket.title = title;
    }
  }

  Rig rig_;
  Dice dice_;
  bool with_watcher_;
  std::optional<Child> watcher_;
  bool edited_ = false;
  std::map<std::string, Ticket> model_;
  int counter_ = 1000;
};

}  // namespace

TEST_CASE("the cached listing always equals the files and a model", "[model]") {
  const auto [seed, tickets, steps] =
      GENERATE(table<unsigned, std::size_t, int>({{1, 0, 500}, {2, 30, 500}, {3, 995, 150}, {4, 1100, 150}}));
  ModelRun run(seed, tickets, false);
  for (int step = 0; step < steps; ++step) {
    INFO("seed " << seed << ", step " << step);
    run.step();
  }
}

#ifdef TK_LINUX
TEST_CASE("and so it does with edits in place, and a watcher that comes, stalls and dies", "[model]") {
  const auto [seed, tickets, steps] =
      GENERATE(table<unsigned, std::size_t, int>({{5, 30, 500}, {6, 1100, 100}}));
  ModelRun run(seed, tickets, true);
  for (int step = 0; step < steps; ++step) {
    INFO("seed " << seed << ", step " << step);
    run.step();
  }
}
#endif

}  // namespace tk::test
