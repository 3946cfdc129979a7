#include "tk/git/objects.hpp"

#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::git {
namespace {

// Git knows these two whether or not they are stored.
constexpr std::string_view empty_sha1_tree = "4b825dc642cb6eb9a060e54bf8d69288fbee4904";
constexpr std::string_view empty_sha256_tree =
    "6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321";

std::string line_for(const Blob& blob) {
  return blob.hash + ' ' + (ticket::has_line_break(blob.path) ? "-" : blob.path);
}

std::string_view header_of(std::string_view commit, std::string_view lead) {
  for (ticket::Lines lines(commit); lines.next() && !lines.line().empty();) {
    if (lines.line().starts_with(lead)) return lines.line().substr(lead.size());
  }
  return {};
}

}  // namespace

// Each of these lines is a word, a name, `<ADDRESS>`, the seconds and a zone.
ticket::Time Object::time() const {
  const std::string_view line = header_of(bytes, "committer ");
  const std::vector<std::string> words = ticket::split(line.substr(line.rfind('>') + 1), ' ');
  return ticket::Time(
      std::chrono::seconds(words.empty() ? 0 : ticket::to_number<std::uint32_t>(words.front()).value_or(0)));
}

std::string Object::author() const {
  const std::string_view line = header_of(bytes, "author ");
  return ticket::to_utf8(ticket::trim(line.substr(0, line.find('<'))));
}

std::string replacements_in(const Checkout& checkout) {
  if (os::variable("GIT_NO_REPLACE_OBJECTS")) return {};
  const std::string base(os::variable("GIT_REPLACE_REF_BASE").value_or("refs/replace/"));
  // Nearly no repository has any, which its files show sooner than git does.
  const auto is_there = [&](const std::string& name) {
    return os::status_of_path(os::join_path(checkout.common, name)).has_value();
  };
  const auto is_packed = [&] {
    const os::File file =
        os::Directory::open_existing(checkout.common).open_to_read("packed-refs", os::Links::follow);
    const std::uint64_t size = file ? file.status().size : 0;
    return size > 0 && ticket::contains(os::Mapping(file, size).bytes(), ' ' + base);
  };
  if (base == "refs/replace/" && !is_there(base) && !is_there("reftable") && !is_packed()) return {};
  const std::string refs = Git(checkout, {"for-each-ref", base}).succeed();
  return refs.empty() || answer(checkout, {"config", "--bool", "core.useReplaceRefs"}) == "false" ? "" : refs;
}

void Objects::fail(Git& git) {
  failure_ = failure_of(git.finish());
  throw Error(*failure_);
}

// An answer is `HASH TYPE SIZE`, the bytes and a line feed; or the name and a word such as `missing`.
std::optional<Object> Objects::get(std::string_view name) {
  if (failure_) throw Error(*failure_);
  if (ticket::has_line_break(name)) return std::nullopt;  // It would make two requests of one.
  if (!objects_) objects_.emplace(checkout_, os::CommandLine{"cat-file", "--batch"});
  objects_->send(std::string(name) + '\n');
  const auto head = objects_->take_until('\n');
  if (!head) fail(*objects_);
  const auto size = ticket::to_number<std::size_t>(std::string_view(*head).substr(head->rfind(' ') + 1));
  if (!size) return std::nullopt;
  auto bytes = objects_->take(*size + 1);
  if (!bytes) fail(*objects_);
  bytes->pop_back();
  return Object{head->substr(0, head->find(' ')), std::move(*bytes)};
}

std::optional<Object> Objects::commit(std::string_view revision) {
  // In two steps, because `:/text` would take the suffix for a part of its text.
  const auto object = get(revision);
  return object ? get(object->hash + "^{commit}") : std::nullopt;
}

std::string Objects::empty_tree() {
  return std::string(get(empty_sha1_tree) ? empty_sha1_tree : empty_sha256_tree);
}

void Objects::request(std::span<const Blob> blobs) {
  if (failure_) throw Error(*failure_);
  if (promisor_.is_partial()) {
    std::vector<std::string> hashes;
    for (const Blob& blob : blobs) hashes.push_back(blob.hash);
    promisor_.need_blobs(std::move(hashes));
  }
  std::vector<Blob> wanted;
  for (const Blob& blob : blobs) {
    if (contents_.try_emplace(line_for(blob)).second) wanted.push_back(blob);
  }
  if (wanted.empty()) return;

  if (!files_) {
    // The size that git gives is that before the filters, so the end of a file must be told otherwise.
    boundary_ = text_of("{:016x}{:016x}", os::random_number(), os::random_number());
    files_.emplace(checkout_,
                   os::CommandLine{"cat-file", "--filters", "--batch=" + boundary_ + "%(objectname)"});
  }
  for (const Blob& blob : wanted) files_->send(awaited_.emplace_back(line_for(blob)) + '\n');
  const bool is_sha1 = wanted.front().hash.size() == empty_sha1_tree.size();
  files_->send(awaited_.emplace_back(is_sha1 ? empty_sha1_tree : empty_sha256_tree) + '\n');
}

// Git prints the boundary, the hash, a line feed, the bytes and another line feed. For an object that it
// lacks it prints no boundary, so a file counts only once the next has begun as it should.
void Objects::receive_file() {
  const auto take_up_to_head = [&] {
    auto before = files_->take_until(boundary_);
    const auto hash = before ? files_->take_until('\n') : std::nullopt;
    if (!hash) fail(*files_);
    if (!awaited_.front().starts_with(*hash)) {
      failure_ = Error(Error::Kind::git, "git cannot read the object " + awaited_.front());
      throw Error(*failure_);
    }
    return std::move(*before);
  };
  if (!std::exchange(has_read_head_, true)) take_up_to_head();
  const std::string line = std::move(awaited_.front());
  awaited_.pop_front();
  std::string bytes = take_up_to_head();
  bytes.pop_back();
  if (const auto known = contents_.find(line); known != contents_.end()) known->second = std::move(bytes);
}

const std::string& Objects::read(const Blob& blob) {
  const std::string line = line_for(blob);
  if (failure_ || !contents_.contains(line)) request({&blob, 1});
  const std::optional<std::string>& bytes = contents_.at(line);
  while (!bytes) receive_file();
  return *bytes;
}

void Objects::forget() {
  std::erase_if(contents_, [](const auto& one) { return one.second.has_value(); });
}

}  // namespace tk::git
