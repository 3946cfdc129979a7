#include "tk/render/ticket_view.hpp"

#include "tk/render/display.hpp"
#include "tk/render/markdown.hpp"
#include "tk/render/notices.hpp"
#include "tk/render/rows.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/reading/overview.hpp"

namespace tk::render {
namespace {

class Composer {
 public:
  explicit Composer(std::size_t width) : width_(width) {}

  void add(const Line& line) {
    for (Line& part : wrapped(line, width_)) view_.lines.push_back(std::move(part));
  }

  void add_head(const store::TicketFile& file) {
    const ticket::Summary& summary = file.parsed->summary;
    add({{printable_line(summary.title), Style::bold}});
    Line facts{{printable_line(file.row.id), Style::cyan},
               {"  " + printable_line(summary.status.word), style_of(summary.status.stage)},
               {text_of("  P{}", int{summary.priority}), style_of(summary.priority)},
               {"  " + printable_line(summary.type)}};
    if (file.row.is_archived()) facts.push_back({"  archived", Style::dim});
    add(facts);
  }

  // All that the head and the relations do not say.
  void add_fields(const ticket::Frontmatter& frontmatter) {
    for (const ticket::Field& field : frontmatter.fields) {
      std::string value = field.value.text + ticket::join(field.value.items, ", ");
      if (meaning_of(field.key) == ticket::Meaning::date) value = workflow::calendar().for_reader(value);
      if (ticket::is_fact(field.key) && !value.empty())
        add({{printable_line(field.name) + ": ", Style::dim}, {printable_line(value)}});
    }
  }

  void add_related(std::string_view heading, const std::vector<workflow::Related>& tickets) {
    if (tickets.empty()) return;
    add({});
    add({{std::string(heading), Style::bold}});
    for (const workflow::Related& one : tickets) {
      Line line{{"  " + printable_line(one.row ? one.row->id : one.id), Style::cyan}};
      if (one.fault().empty()) {
        view_.links.push_back({view_.lines.size(), std::string(one.row->id)});
        line.push_back(
            {text_of(" [{}] ", printable_line(one.row->brief().status)), style_of(one.row->stage())});
        line.push_back({printable_line(one.row->brief().title)});
      } else {
        line.push_back({text_of(" [{}]", one.fault()), Style::red});
      }
      view_.lines.push_back(shortened(line, width_));
    }
  }

  void add_commits(const std::vector<workflow::NamingCommit>& commits) {
    constexpr std::size_t most = 10;
    if (commits.empty()) return;
    add({});
    add({{"Commits", Style::bold}});
    for (const workflow::NamingCommit& commit : std::span(commits).first(std::min(most, commits.size())))
      view_.lines.push_back(
          shortened(Line{{"  " + short_hash(commit.hash), Style::yellow},
                         {text_of(" {} ", workflow::calendar().day_of(commit.time)), Style::dim},
                         {printable_line(commit.subject)}},
                    width_));
    if (commits.size() > most)
      add({{text_of("  and {} more, which `tk mentions` lists", commits.size() - most), Style::dim}});
  }

  void add_body(std::string_view body) {
    const std::vector<Line> lines =
        markdown_lines(ticket::with_blocks_closed(ticket::without_title(ticket::to_utf8(body))), width_);
    if (!lines.empty()) add({});
    view_.lines.insert(view_.lines.end(), lines.begin(), lines.end());
  }

  TicketView view() && { return std::move(view_); }

 private:
  std::size_t width_;
  TicketView view_;
};

}  // namespace

TicketView view_of(const store::TicketFile& file, const app::Surroundings& surroundings, std::size_t width) {
  constexpr std::size_t widest = 110;
  Composer composer(std::min(width, widest));
  if (!file.parsed) {
    composer.add({{printable_line(file.fault.value().what()), Style::red}});
    for (ticket::Lines lines(file.bytes); lines.next();) composer.add({{printable_line(lines.line())}});
    return std::move(composer).view();
  }
  const auto& [relations, hold, unmerged] = surroundings;
  const ticket::Editor text(file.bytes);
  composer.add_head(file);
  composer.add_fields(text.frontmatter());
  for (const std::string& state :
       {unmerged != nullptr ? in_words(*unmerged) : "", hold ? hold->text() : "",
        deferral_words(relations.deferred_until), awaited_merges(relations.to_merge)}) {
    if (!state.empty()) composer.add({{"It is " + printable_line(state), Style::yellow}});
  }
  composer.add_related("Parent", relations.parent);
  composer.add_related("Blockers", relations.blockers);
  composer.add_related("Finished blockers", relations.finished_blockers);
  composer.add_related("Blocking", relations.blocking);
  composer.add_related("Children", relations.children);
  composer.add_related("Linked", relations.linked);
  composer.add_related("Mentioned by", relations.mentioned_by);
  composer.add_commits(relations.commits);
  composer.add_body(text.body());
  return std::move(composer).view();
}

}  // namespace tk::render
