#pragma once

#include <functional>
#include <span>

#include "tk/store/query.hpp"
#include "tk/store/typed_id.hpp"
#include "tk/store/unmerged_work.hpp"
#include "tk/ticket/id.hpp"

namespace tk::store {

/// One set of tickets, to be read. Every rule is written against this, so that a list, a write and a
/// screen cannot disagree.
class Tickets {
 public:
  using UseBytes = std::function<void(std::size_t at, std::string_view bytes)>;

  /// The ticket, valid or not, that a reference names: the file of that name, live or archived; else the
  /// one named `ID-some-slug.md` whose `id:` it is; else one in another letter case; else the only one that
  /// was renamed from it.
  [[nodiscard]] virtual std::optional<Row> find(std::string_view reference) const = 0;
  /// The valid tickets whose references lead to `id`, by file name. Archived ones cost a read of the archive.
  [[nodiscard]] virtual std::vector<Row> referrers(Relation relation, std::string_view id,
                                                   Scope scope) const = 0;
  /// The first `limit` valid tickets that match, by file name, with archived ones after the others.
  [[nodiscard]] virtual std::vector<Row> scan(const Filter& filter, std::size_t limit) const = 0;
  /// Calls `use`, perhaps on several threads, for each of these tickets that is still there.
  virtual void bytes(std::span<const Row> rows, const UseBytes& use) const = 0;
  /// The ticket that a typed ID means: the one it would as a reference, else the only one that
  /// holds it. Nothing if there is none; throws if there are several.
  [[nodiscard]] virtual std::optional<ticket::Id> match(std::string_view typed, Purpose purpose) const = 0;

  /// See `Source::unmerged`.
  [[nodiscard]] virtual const UnmergedWork* unmerged(std::string_view /*id*/) const { return nullptr; }

  [[nodiscard]] std::vector<Row> select(const Filter& filter) const { return scan(filter, unlimited); }
  [[nodiscard]] std::optional<Row> find_valid(std::string_view reference) const;
  [[nodiscard]] bool leads_to(std::string_view reference, std::string_view id) const;
  /// Those of a row's references of one kind that lead to `id`, as they are written.
  [[nodiscard]] std::vector<std::string> references_to(std::string_view id, const Row& row,
                                                       Relation relation) const;
  /// Those of `rows` for which `holds(row, bytes)`, which may be called on several threads.
  [[nodiscard]] std::vector<Row> where(std::span<const Row> rows,
                                       const std::function<bool(const Row&, std::string_view)>& holds) const;

 protected:
  ~Tickets() = default;
};

}  // namespace tk::store
