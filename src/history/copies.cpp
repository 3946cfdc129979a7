#include "tk/history/copies.hpp"

#include "tk/git/tree.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::history {
namespace {

constexpr std::string_view adopted_lead = "file ";

// An excerpt depends on how files are read and hashed, as well as on the file.
std::uint64_t scope_of(const git::Checkout& checkout, const ticket::Vocabulary& vocabulary) {
  std::string settings = text_of("excerpt {} {} {}", ticket::parser_revision,
                                 std::hash<std::string_view>()("tk"), checkout.prefix);
  for (const ticket::Status& status : vocabulary.extra())
    settings += text_of(" {}:{}", status.word, name_of(status.stage));
  return cache::checksum(settings + ticket::join(vocabulary.extra_types(), ","));
}

// Counted strings, of which the former IDs come last.
std::string fact_of(const ticket::Identity& identity, const Work& work) {
  const std::string created =
      identity.created ? std::to_string(identity.created->time_since_epoch().count()) : "";
  std::string fact;
  for (const std::string& part : {work.status.word, work.assignee, work.closed, identity.written_id, created,
                                  identity.title, std::to_string(identity.description)})
    cache::put_string(fact, part);
  for (const std::string& id : identity.former_ids) cache::put_string(fact, id);
  return fact;
}

Excerpt excerpt_in(std::string_view fact, const std::string& id, const ticket::Vocabulary& vocabulary) {
  const auto take = [&] { return std::string(cache::take_string(fact)); };
  const std::string word = take();
  Excerpt excerpt{
      {id}, Work{vocabulary.find(word).value_or(ticket::Status{word, ticket::Stage::other}), take(), take()}};
  ticket::Identity& identity = excerpt.identity;
  identity.written_id = take();
  if (const auto created = ticket::to_number<std::int64_t>(take()))
    identity.created = ticket::Time(std::chrono::microseconds(*created));
  identity.title = take();
  identity.description = ticket::to_number<std::size_t>(take()).value_or(0);
  while (!fact.empty()) identity.former_ids.push_back(take());
  return excerpt;
}

}  // namespace

bool Work::is_same_as(const Work& other) const {
  if (status.stage != other.status.stage) return false;
  return is_finished() ? closed == other.closed : assignee == other.assignee;
}

Copies::Copies(git::Objects& objects, store::Store& store, Index& index)
    : objects_(objects),
      store_(store),
      index_(index),
      scope_(scope_of(objects.checkout(), store.vocabulary())) {}

Index::Key Copies::key_of(const Copy& copy) const { return Index::key_of(scope_, copy.blob + ' ' + copy.id); }

void Copies::expect_files(std::span<const Copy> copies) {
  std::vector<git::Blob> blobs;
  for (const Copy& copy : copies) {
    if (copy && copy.blob != Copy::in_project && !copy.blob.starts_with(adopted_lead))
      blobs.push_back({copy.blob, path_in(objects_.checkout(), copy.id, copy.archived)});
  }
  objects_.request(blobs);
}

void Copies::expect_excerpts(std::span<const Copy> copies) {
  std::vector<Copy> unknown;
  std::copy_if(copies.begin(), copies.end(), std::back_inserter(unknown), [&](const Copy& copy) {
    return copy && !excerpts_.contains(key_of(copy)) && !index_.find(key_of(copy));
  });
  expect_files(unknown);
}

Copy Copies::adopt(store::TicketFile file) {
  Copy copy{std::string(file.row.id),
            text_of("{}{:x} {}", adopted_lead, cache::checksum(file.bytes), file.path),
            file.row.is_archived()};
  adopted_.insert_or_assign(copy.blob, std::move(file));
  return copy;
}

store::TicketFile Copies::file(const Copy& copy) {
  if (!copy) return {};
  if (copy.blob == Copy::in_project) return store_.read_file(ticket::Id(copy.id));
  if (copy.blob.starts_with(adopted_lead)) return adopted_.at(copy.blob);
  const git::Checkout& checkout = objects_.checkout();
  const auto tree = std::make_shared<git::Tree>(objects_);
  tree->add(path_in(checkout, copy.id, copy.archived), {git::Tree::Entry::Kind::file, copy.blob});
  const auto live = git::tickets_in(tree, checkout.prefix, "", store_.vocabulary());
  return read_from_either(*live, live->archive().get(), copy.id);
}

const Excerpt& Copies::excerpt(const Copy& copy) {
  const Index::Key key = key_of(copy);
  const bool can_change = copy.blob == Copy::in_project;
  if (const auto known = excerpts_.find(key); known != excerpts_.end() && !can_change) return known->second;
  if (const auto fact = index_.find(key))
    return excerpts_[key] = excerpt_in(*fact, copy.id, store_.vocabulary());

  const store::TicketFile whole = file(copy);
  Excerpt excerpt{ticket::identity_of(whole.bytes, copy.id)};
  if (whole.parsed) excerpt.work = Work::of(whole.parsed->summary);
  // What is no ticket today may be one tomorrow, once a filter has been given its key.
  if (excerpt.work && !can_change && !copy.blob.starts_with(adopted_lead))
    index_.add(key, fact_of(excerpt.identity, *excerpt.work));
  return excerpts_[key] = std::move(excerpt);
}

std::optional<ticket::Stage> Copies::stage(const Copy& copy) {
  if (!copy) return std::nullopt;
  const std::optional<Work>& work = excerpt(copy).work;
  return work ? std::optional(work->status.stage) : std::nullopt;
}

bool is_version_of(const cache::Row& row, const ticket::Identity& identity) {
  const ticket::Identity own = ticket::identity_of(row.id, row.summary());
  if (own.name == identity.name && own.former_ids == identity.former_ids) return true;
  return kinship(identity, own) != ticket::Kinship::different;
}

std::vector<std::string> names_of(const cache::Row& row) {
  std::vector<std::string> names{std::string(row.id)};
  for (const std::string_view former : row.references(cache::Relation::former_id))
    ticket::add_once(names, former);
  return names;
}

Copy copy_at(const git::Checkout& checkout, std::string_view path, std::string blob) {
  if (!path.starts_with(checkout.prefix)) return {};
  path.remove_prefix(checkout.prefix.size());
  const std::string archive = std::string(store::archive_name) + '/';
  const bool archived = path.starts_with(archive);
  if (archived) path.remove_prefix(archive.size());
  if (!ticket::is_ticket_name(path) || !ticket::is_usable_id(ticket::without_extension(path))) return {};
  return {std::string(ticket::without_extension(path)), std::move(blob), archived};
}

std::string path_in(const git::Checkout& checkout, std::string_view id, bool archived) {
  return text_of("{}{}{}{}{}", checkout.prefix, archived ? store::archive_name : "", archived ? "/" : "", id,
                 ticket::extension);
}

Copy copy_in(git::Objects& objects, std::string_view commit, const std::string& id) {
  // To ask git for the file by its path would fetch it. The index, `:0`, has what the work tree does.
  const auto object =
      objects.promisor().is_partial() && commit != ":0" ? objects.commit(commit) : std::nullopt;
  const auto tree = object ? git::Tree::of_commit(objects, *object) : nullptr;
  for (const bool archived : {false, true}) {
    if (tree) {
      if (const auto found = tree->find(path_in(objects.checkout(), id, archived)))
        return {id, found->entry.hash, archived};
      continue;
    }
    if (const auto blob = objects.get(text_of("{}:{}", commit, path_in(objects.checkout(), id, archived))))
      return {id, blob->hash, archived};
  }
  return {};
}

bool is_ticket_path(const git::Checkout& checkout, std::string_view path) {
  return ticket::contains('/' + std::string(path), "/.tickets/") ||
         !copy_at(checkout, path, std::string(Copy::in_project)).id.empty();
}

}  // namespace tk::history
