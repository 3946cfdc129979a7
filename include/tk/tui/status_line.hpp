#pragma once

#include <string>

#include "tk/os/clock.hpp"
#include "tk/store/observer.hpp"

namespace tk::tui {

/// The last thing that there was to say. It stands in for standard error while the screen is ours.
class StatusLine final : public store::Observer {
 public:
  void remark(std::string_view line) override { say(line, false); }
  void warn(const Error& error) override {
    say(error.what(), true);
    hint_ = error.hint();
  }
  void failure(const Error& error) override { warn(error); }
  void progress(std::string_view /*doing*/, std::size_t /*done*/, std::size_t /*total*/) override {}
  /// Gives up after two seconds, since no key is heard meanwhile.
  void waiting(std::string_view /*doing*/) override {
    if (since_cleared_.elapsed() > std::chrono::seconds(2))
      throw refused("another program holds the lock; try again");
  }

  void say(std::string_view text, bool is_trouble) {
    text_ = text;
    hint_.clear();
    is_trouble_ = is_trouble;
  }
  void clear() {
    text_.clear();
    hint_.clear();
    since_cleared_ = {};
  }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::string& hint() const { return hint_; }
  [[nodiscard]] bool is_trouble() const { return is_trouble_; }

 private:
  std::string text_;
  std::string hint_;
  bool is_trouble_ = false;
  os::Stopwatch since_cleared_;
};

}  // namespace tk::tui
