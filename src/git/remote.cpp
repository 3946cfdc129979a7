#include "tk/git/remote.hpp"

#include <set>
#include <span>

#include "tk/os/attend.hpp"
#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::git {
namespace {

constexpr std::string_view claims_folder = "refs/tk/claims/";
constexpr std::string_view stand_in_name = "tk-claims";

// Progress is asked for only as a sign of life, and is no part of a reason.
Error reason_for(os::ChildResult result, const std::string& doing) {
  std::vector<std::string> lines = ticket::split(result.errors, '\n');
  std::erase_if(lines, [](const std::string& line) {
    return ticket::contains(line, "\r") || line.ends_with(", done.") || line.starts_with("Total ") ||
           line.starts_with("remote: Total ") || line.starts_with("Delta ");
  });
  result.errors = ticket::join(lines, "\n");
  return failure_of(result).during(doing);
}

// The branch that the remote's HEAD was at when it was fetched, or failing that a likely one.
std::optional<Ref> trunk_among(const std::vector<Ref>& fetched, const std::string& named,
                               const std::optional<Ref>& head) {
  const auto is_usual = [](const Ref& ref) { return ref.name == "main" || ref.name == "master"; };
  const std::array<std::function<bool(const Ref&)>, 4> tests{
      [&](const Ref& ref) { return ref.name == named; },
      [&](const Ref& ref) { return head && ref.hash == head->hash && is_usual(ref); },
      [&](const Ref& ref) { return head && ref.hash == head->hash; }, is_usual};
  for (const auto& test : tests) {
    if (const auto found = std::find_if(fetched.begin(), fetched.end(), test); found != fetched.end())
      return *found;
  }
  return head;
}

}  // namespace

Remote::Remote(Checkout checkout, std::string name, std::chrono::seconds patience)
    : checkout_(std::move(checkout)), name_(std::move(name)), patience_(patience) {
  const std::string settings =
      answer(checkout_, {"config", "-z", "--get-regexp",
                         R"(^(remote\..*|url\..*\.pushinsteadof|user\.name|core\.sshcommand)$)"})
          .value_or("");
  const std::string own = "remote." + name_ + '.';
  std::vector<std::string> urls;
  std::vector<std::string> push_urls;
  os::CommandLine others;
  for (const std::string& setting : ticket::split(settings, '\0')) {
    const std::string key = setting.substr(0, setting.find('\n'));
    const std::string value = setting.substr(std::min(setting.size(), key.size() + 1));
    if (key == "user.name") user_name_ = ticket::one_line(value);
    if (key == "core.sshcommand") ssh_command_ = value;
    if (key.starts_with("url.")) pushes_where_it_fetches_ = false;
    const std::string part = key.starts_with(own) ? key.substr(own.size()) : "";
    if (part == "url") urls.push_back(value);
    if (part == "pushurl") push_urls.push_back(value);
    // Any other would move a branch of the user's own.
    if (part == "fetch" && (value.starts_with('^') || ticket::contains(value, ":refs/remotes/")))
      refspecs_.push_back(value);
    if (part == "receivepack" || part == "proxy" || part == "proxyauthmethod" || part == "vcs")
      others.insert(others.end(), {"-c", text_of("remote.{}.{}={}", stand_in_name, part, value)});
  }
  if (urls.empty() || name_.starts_with('-')) {
    // `git config` says nothing of a repository that git refuses, such as another user's.
    Git(checkout_, {"rev-parse", "--git-dir"}).succeed();
    throw invalid("this clone has no remote named " + name_,
                  "`git remote` lists those it has. With --remote '' tk does without one.");
  }

  const bool has_push_url = !push_urls.empty();
  if (!has_push_url) push_urls = urls;
  if (!ticket::includes(push_urls, urls.front())) {
    pushes_where_it_fetches_ = false;
  } else if (push_urls.size() > 1) {
    stand_in_ = std::move(others);
    stand_in_.insert(stand_in_.end(), {"-c", text_of("remote.{}.{}={}", stand_in_name,
                                                     has_push_url ? "pushurl" : "url", urls.front())});
  }
}

Error Remote::pushed_elsewhere() const {
  return Error(Error::Kind::git, "it pushes to another repository than it fetches from",
               "Claims need a remote that does both. `git config tk.remote NAME` chooses one.")
      .during("pushing to " + name_);
}

bool Remote::fetches_every_branch() const {
  return std::any_of(refspecs_.begin(), refspecs_.end(),
                     [](const std::string& refspec) { return ticket::contains(refspec, "refs/heads/*:"); });
}

Refs Remote::refs() const {
  const std::string tracking = "refs/remotes/" + name_ + '/';
  const std::string format =
      "--format=%(refname)%00%(symref)%00%(objectname)%00%(committerdate:unix)%00%(authorname)%00%(contents)%"
      "00";
  Git git(checkout_, {"for-each-ref", format, "refs/heads/", tracking, mirror()});
  Refs refs;
  std::optional<Ref> head;
  std::string named;
  while (const auto line = git.take_until('\0')) {
    const auto take = [&] { return git.take_until('\0').value_or(""); };
    const std::string_view full = ticket::trim(*line);
    const std::string target = take();
    Ref ref{"", take(),
            ticket::Time(std::chrono::seconds(ticket::to_number<std::uint32_t>(take()).value_or(0))),
            ticket::to_utf8(take()), take()};
    const auto is_under = [&](std::string_view folder) {
      ref.name = full.substr(std::min(full.size(), folder.size()));
      return full.starts_with(folder) && target.empty();
    };
    if (full == tracking + "HEAD" && target.starts_with(tracking)) named = target.substr(tracking.size());
    if (is_under("refs/heads/")) refs.local.push_back(ref);
    if (is_under(tracking)) refs.fetched.push_back(ref);
    if (is_under(mirror() + "claims/")) refs.claims.push_back(ref);
    if (is_under(mirror()) && ref.name == "HEAD") head = ref;
  }
  git.succeed();
  refs.trunk = trunk_among(refs.fetched, named, head);
  return refs;
}

os::ChildResult Remote::talk(os::CommandLine arguments, const std::string& doing,
                             std::string_view input) const {
  try {
    if (!sign_in_ && os::has_controlling_terminal()) sign_in_ = std::make_unique<SignIn>(ssh_command_);
  } catch (const Error&) {
    sign_in_.reset();  // Then each run of git asks for itself.
  }
  const os::CommandLine settings = sign_in_ ? sign_in_->settings() : os::CommandLine();
  arguments.insert(arguments.begin(), settings.begin(), settings.end());
  Git git(checkout_, std::move(arguments), sign_in_ ? sign_in_->environment() : os::Environment());
  git.send(input);
  if (auto result = os::attend(git, patience_, [&] { sign_in_.reset(); })) return std::move(*result);
  throw Error(Error::Kind::git, text_of("timed out: git heard nothing for {} s", patience_.count()),
              "`remote_timeout` in the config sets that.")
      .during(doing);
}

void Remote::fetch(std::size_t deepen_by) const {
  os::CommandLine arguments{"fetch",
                            "--progress",
                            "--prune",
                            "--no-prune-tags",
                            "--no-tags",
                            "--no-recurse-submodules",
                            "--no-write-fetch-head",
                            "--no-auto-gc",
                            "--no-show-forced-updates",
                            "--refmap="};
  if (deepen_by > 0) arguments.push_back(text_of("--deepen={}", deepen_by));
  // As a pattern, HEAD may be missing.
  arguments.insert(arguments.end(), {"--", name_, text_of("+{}*:{}claims/*", claims_folder, mirror()),
                                     text_of("+HEAD*:{}HEAD*", mirror())});
  arguments.insert(arguments.end(), refspecs_.begin(), refspecs_.end());
  const std::string doing = "fetching from " + name_;
  os::ChildResult result = talk(arguments, doing);
  // Git exits with 1 if it could not update a ref, as when another fetch was at it.
  if (result.exit_code == 1) result = talk(arguments, doing);
  if (result.exit_code != 0) throw reason_for(result, doing);
}

// As git does it for one object at a time.
void Remote::fetch_objects(const std::vector<std::string>& hashes) const {
  const std::string doing = "fetching objects from " + name_;
  const os::ChildResult result = talk(
      {"-c", "fetch.negotiationAlgorithm=noop", "fetch", "--progress", "--no-tags", "--no-recurse-submodules",
       "--no-write-fetch-head", "--no-auto-gc", "--filter=blob:none", "--stdin", "--", name_},
      doing, ticket::join(hashes, "\n") + '\n');
  if (result.exit_code != 0) throw reason_for(result, doing);
}

bool Remote::has_moved(const Refs& fetched) const {
  const std::string doing = "asking " + name_;
  const os::ChildResult result = talk({"ls-remote", "--", name_, "HEAD", "refs/heads/*"}, doing);
  if (result.exit_code != 0) throw reason_for(result, doing);
  std::set<std::string> known;
  for (const Ref& ref : fetched.fetched) known.insert(text_of("{}\trefs/heads/{}", ref.hash, ref.name));
  if (fetched.trunk) known.insert(fetched.trunk->hash + "\tHEAD");
  const std::vector<std::string> lines = ticket::split(result.output, '\n');
  return std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
    return !known.contains(line) &&
           (line.ends_with("\tHEAD") || (fetches_every_branch() && ticket::contains(line, "\trefs/heads/")));
  });
}

std::optional<Error> Remote::push(const std::vector<Swap>& swaps, std::size_t needed) const {
  // Told how claims are fetched, git notes here what it has pushed there.
  const std::string target = stand_in_.empty() ? name_ : std::string(stand_in_name);
  os::CommandLine arguments{"-c",
                            text_of("remote.{}.fetch=+{}*:{}claims/*", target, claims_folder, mirror()),
                            "-c",
                            text_of("remote.{}.mirror=false", target),
                            "push",
                            "--porcelain",
                            "--progress",
                            "--no-verify",
                            "--no-follow-tags",
                            "--no-signed",
                            "--recurse-submodules=no"};
  arguments.insert(arguments.begin(), stand_in_.begin(), stand_in_.end());
  // The remote compares and sets in one step, which is what lets only one of two racers win.
  for (const Swap& swap : swaps)
    arguments.push_back(text_of("--force-with-lease={}{}:{}", claims_folder, swap.name, swap.expected));
  arguments.insert(arguments.end(), {"--", target});
  for (const Swap& swap : swaps)
    arguments.push_back(text_of("{}:{}{}", swap.wanted, claims_folder, swap.name));
  const std::string doing = "pushing to " + name_;
  os::ChildResult result = talk(std::move(arguments), doing);
  // Each ref has a line `FLAG`, `FROM:TO` and a summary, between tabs. The flag is `!` if it was not changed.
  const std::vector<std::string> lines = ticket::split(result.output, '\n');
  for (const Swap& swap : std::span(swaps).first(needed)) {
    const std::string ref = text_of(":{}{}\t", claims_folder, swap.name);
    const auto line = std::find_if(lines.begin(), lines.end(),
                                   [&](const std::string& one) { return ticket::contains(one, ref); });
    if (line == lines.end()) throw reason_for(result, doing);
    if (!line->starts_with('!')) continue;
    result.errors.insert(0, line->substr(line->rfind('\t') + 1) + '\n');
    return reason_for(result, doing);
  }
  return std::nullopt;
}

std::optional<std::string> own_choice_of_remote(const Checkout& checkout, bool surely) {
  const auto may_have_it = [](const std::string& file) {
    const std::string text = os::status_of_path(file) ? ticket::lowered(os::read_file(file)) : "";
    return ticket::contains(text, "[tk]") || ticket::contains(text, "[include");
  };
  const bool is_worth_asking =
      surely || os::variable("GIT_CONFIG_COUNT") || os::variable("GIT_CONFIG_PARAMETERS") ||
      may_have_it(checkout.common + "/config") || may_have_it(checkout.own + "/config.worktree");
  return is_worth_asking ? answer(checkout, {"config", "tk.remote"}) : std::nullopt;
}

}  // namespace tk::git
