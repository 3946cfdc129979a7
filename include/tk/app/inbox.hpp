#pragma once

#include <mutex>
#include <utility>
#include <vector>

#include "tk/os/clock.hpp"
#include "tk/workflow/notice.hpp"

namespace tk::app {

/// Keeps what projects have to say for a front end that runs on, and so has no standard error. Any thread may
/// tell it.
class Inbox final : public workflow::Observer {
 public:
  struct Mail {
    std::vector<workflow::Notice> notices;
    std::vector<Error> errors;
  };
  /// Empties it, and begins anew the time that a lock may be waited for.
  Mail take() {
    const std::lock_guard guard(mutex_);
    since_taken_ = {};
    return std::exchange(mail_, {});
  }

  void notify(const workflow::Notice& notice) override {
    const std::lock_guard guard(mutex_);
    mail_.notices.push_back(notice);
  }
  void warn(const Error& error) override {
    const std::lock_guard guard(mutex_);
    mail_.errors.push_back(error);
  }
  void failure(const Error& error) override { warn(error); }
  void progress(std::string_view /*doing*/, std::size_t /*done*/, std::size_t /*total*/) override {}
  /// Gives up after two seconds, since no key or request is heard meanwhile.
  void waiting(std::string_view /*doing*/) override {
    if (since_taken_.elapsed() > std::chrono::seconds(2))
      throw refused("another program holds the lock; try again");
  }

 private:
  std::mutex mutex_;
  Mail mail_;
  os::Stopwatch since_taken_;
};

}  // namespace tk::app
