#include "tk/store/publish.hpp"

#include <memory>

#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/os/threads.hpp"

namespace tk::store {
namespace {

/// One write, from its temporary file to its final name.
class Delivery {
 public:
  Delivery(const TicketFiles& files, const Write& write)
      : files_(files), write_(write), name_(write.id->file_name()) {}

  void prepare(const Workspace& workspace, std::size_t number) {
    if (!write_.bytes) return;
    if (write_.reading->is_symlink) {
      // The link stays, and its target is replaced from beside it, which may be on another disk.
      const std::string target = os::real_path(files_.path_of(write_.id->text()));
      elsewhere_ = os::Directory::make(os::parent_path(target));
      name_ = os::base_name(target);
      const std::string prefix = text_of(".cache.tmp-{:016x}-", cache::checksum(write_.id->text()));
      clear_leftovers(*elsewhere_, prefix);
      temp_.emplace(*elsewhere_, prefix + workspace.temp_name("link"));
    } else {
      temp_.emplace(workspace.scratch(), workspace.temp_name(std::to_string(number)));
    }
    if (write_.replaces) temp_->file().copy_permissions(write_.reading->status);
    temp_->file().write(*write_.bytes);
    written_ = temp_->file().status();
    temp_->finish();
  }

  // Editors and git take no lock of ours, and what they saved since we read must not be lost.
  void check_untouched() const {
    if (!write_.replaces || write_.reading->status.kind != os::FileKind::regular) return;
    const auto now = files_.directory().status(write_.id->file_name(), os::Links::follow);
    if (now != write_.reading->status)
      throw refused("another program changed the file meanwhile", "Nothing was written. Try again.");
  }

  void put_in_place() {
    if (!temp_) return files_.directory().remove(name_);
    temp_->publish(elsewhere_ ? *elsewhere_ : files_.directory(), name_,
                   write_.replaces ? os::Existing::replace : os::Existing::keep);
  }

  void sync_target() const {
    if (elsewhere_) elsewhere_->sync();
  }

  // The rename gave the file a ctime of this very tick, so nothing can vouch for it until it has
  // been read again. The rest of its status is known from before.
  void report() const {
    write_.reading->status = written_;
    write_.reading->racy = true;
  }

  [[nodiscard]] bool is_elsewhere() const { return elsewhere_.has_value(); }

  template <typename Step>
  void attempt(const Step& step) const {
    try {
      step();
    } catch (const Error& error) {
      throw error.during((write_.bytes ? "writing " : "removing ") + files_.path_of(write_.id->text()));
    }
  }

 private:
  const TicketFiles& files_;
  const Write& write_;
  std::string name_;
  std::optional<os::Directory> elsewhere_;
  std::optional<os::TempFile> temp_;
  os::FileStatus written_;
};

}  // namespace

void publish(const TicketFiles& files, const Workspace& workspace, std::span<const Write> writes,
             StampKeeper* keeper, Observer& observer) {
  std::vector<std::unique_ptr<Delivery>> deliveries;
  for (const Write& write : writes) deliveries.push_back(std::make_unique<Delivery>(files, write));
  os::for_each_index(deliveries.size(), 8, [&](std::size_t at, std::size_t thread) {
    deliveries[at]->attempt([&] { deliveries[at]->prepare(workspace, at); });
    if (thread == 0) observer.progress("writing tickets", at, deliveries.size());
  });
  for (const auto& delivery : deliveries) delivery->attempt([&] { delivery->check_untouched(); });

  for (const auto& delivery : deliveries) {
    delivery->attempt([&] {
      if (keeper == nullptr) return delivery->put_in_place();
      keeper->change(files.directory(), [&] { delivery->put_in_place(); });
      if (delivery->is_elsewhere()) keeper->give_up();  // The target may be another ticket.
    });
    delivery->report();
  }
  try {
    for (const auto& delivery : deliveries) delivery->sync_target();
    files.directory().sync();
  } catch (const Error& error) {
    throw error.during("syncing " + files.path())
        .with_hint("The change was made, but may not survive a power cut.");
  }
}

}  // namespace tk::store
