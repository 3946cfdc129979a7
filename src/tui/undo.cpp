#include "tk/tui/undo.hpp"

#include "tk/os/format.hpp"
#include "tk/workflow/changing/references.hpp"

namespace tk::tui {
namespace {

store::Folder folder_of(const store::TicketFile& file) {
  if (!file.exists()) return store::Folder::none;
  return file.row.is_archived() ? store::Folder::archive : store::Folder::live;
}

}  // namespace

Undo::Undo(team::GitProject& project, const ticket::Id& id, const store::TicketFile& before,
           const store::Transaction& transaction)
    : project_(&project),
      id_(id),
      before_(before.bytes),
      after_(transaction.read(id).bytes),
      was_in_(folder_of(before)),
      is_in_(folder_of(transaction.read(id))) {}

std::string Undo::apply() const {
  project_->transact([&](store::Transaction& transaction) {
    const bool is_new = was_in_ == store::Folder::none;
    if ((is_new ? transaction.read(id_) : transaction.read_file(is_in_, id_)).bytes != after_)
      throw refused(
          text_of("{} has changed since, so that cannot be taken back", project_->label(id_.text())));
    if (is_new) return workflow::delete_ticket(*project_, transaction, id_, workflow::Referrers::refuse);
    transaction.put_file(was_in_, id_, before_);
    if (was_in_ != is_in_) transaction.put_file(is_in_, id_, std::nullopt);
  });
  return project_->label(id_.text());
}

}  // namespace tk::tui
