#pragma once

#include <cstddef>
#include <string_view>

#include "tk/os/error.hpp"

namespace tk::store {

/// Where the store sends what it has to say while it works. Only the calling thread uses it.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  /// Worth telling, though the command succeeds.
  virtual void warn(const Error& error) = 0;
  /// The command goes on, but must end as a failure.
  virtual void failure(const Error& error) = 0;
  /// Called often during work that may be long. A count of 0 is unknown.
  virtual void progress(std::string_view doing, std::size_t done, std::size_t total) = 0;
  /// Called between tries for a lock. It may throw, to give up.
  virtual void waiting(std::string_view doing) { progress(doing, 0, 0); }
};

}  // namespace tk::store
