#include "tk/tui/terminal.hpp"

#include <langinfo.h>

#include <clocale>
#include <cwchar>

#include "tk/os/environment.hpp"
#include "tk/ticket/text/unicode.hpp"

#define NCURSES_NOMACROS
#define NCURSES_WIDECHAR 1
#include <curses.h>

// The one file that knows ncurses.
namespace tk::tui {
namespace {

using render::Style;

// tk prints UTF-8 whatever the locale says, and ncurses must agree.
bool use_utf8() {
  constexpr std::array locales{"", "C.UTF-8", "en_US.UTF-8"};
  return std::any_of(locales.begin(), locales.end(), [](const char* name) {
    return std::setlocale(LC_CTYPE, name) != nullptr && std::string_view(nl_langinfo(CODESET)) == "UTF-8";
  });
}

// Nearly every terminal that has no description here does what xterm does.
SCREEN* open_screen() {
  for (const char* name : {static_cast<const char*>(nullptr), "xterm"}) {
    if (SCREEN* screen = newterm(name, stdout, stdin)) return screen;
  }
  const std::optional<std::string> earlier(os::variable("TERMINFO"));
  os::export_variable("TERMINFO", TK_SPARE_TERMINFO);
  SCREEN* screen = newterm("xterm", stdout, stdin);
  if (earlier) {
    os::export_variable("TERMINFO", *earlier);
  } else {
    os::remove_variable("TERMINFO");
  }
  return screen;
}

bool has_capability(const char* name) { return tigetstr(const_cast<char*>(name)) != nullptr; }

constexpr std::array<std::pair<Style, short>, 5> colours{{{Style::red, COLOR_RED},
                                                          {Style::green, COLOR_GREEN},
                                                          {Style::yellow, COLOR_YELLOW},
                                                          {Style::blue, COLOR_BLUE},
                                                          {Style::cyan, COLOR_CYAN}}};

attr_t attributes_of(Style style) {
  switch (style) {
    case Style::bold:
      return A_BOLD;
    case Style::dim:
      return A_DIM;
    case Style::italic:
      return A_ITALIC;
    case Style::underline:
      return A_UNDERLINE;
    default:
      return A_NORMAL;
  }
}

short pair_of(Style style) {
  const bool has_colour =
      std::any_of(colours.begin(), colours.end(), [&](const auto& pair) { return pair.first == style; });
  return has_colour ? static_cast<short>(style) : short{0};
}

std::optional<Key> key_of(int code) {
  constexpr std::array<std::pair<int, Key>, 12> known{{{KEY_UP, keys::up},
                                                       {KEY_DOWN, keys::down},
                                                       {KEY_LEFT, keys::left},
                                                       {KEY_RIGHT, keys::right},
                                                       {KEY_PPAGE, keys::page_up},
                                                       {KEY_NPAGE, keys::page_down},
                                                       {KEY_HOME, keys::home},
                                                       {KEY_END, keys::end},
                                                       {KEY_DC, keys::erase},
                                                       {KEY_ENTER, keys::enter},
                                                       {KEY_BACKSPACE, keys::backspace},
                                                       {KEY_RESIZE, keys::resize}}};
  const auto* found =
      std::find_if(known.begin(), known.end(), [&](const auto& pair) { return pair.first == code; });
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

Terminal::Terminal(bool colour) : colour_(colour), unicode_(use_utf8()) {
  // With these set, ncurses would ignore the real size and every change to it.
  os::remove_variable("LINES");
  os::remove_variable("COLUMNS");
  screen_ = open_screen();
  if (screen_ == nullptr || !has_capability("cup")) {
    if (screen_ != nullptr) endwin();
    throw invalid(text_of("this terminal cannot be drawn on (TERM={})", os::variable("TERM").value_or("")),
                  "Set TERM, or use `tk board`.");
  }
  raw();
  nonl();
  noecho();
  keypad(stdscr, true);
  nodelay(stdscr, true);
  set_escdelay(25);
  colour_ = colour_ && has_colors() && start_color() == OK && use_default_colors() == OK;
  for (const auto& [style, number] : colours) {
    if (colour_) init_pair(pair_of(style), number, -1);
  }
  // Few descriptions mention the marks, but a terminal that can report a mouse has them.
  knows_paste_marks_ = has_capability("kmous");
  set_paste_marks(true);
}

Terminal::~Terminal() {
  set_paste_marks(false);
  endwin();
  delscreen(screen_);
}

void Terminal::set_paste_marks(bool wanted) const {
  if (!knows_paste_marks_) return;
  std::fputs(wanted ? "\x1b[?2004h" : "\x1b[?2004l", stdout);
  std::fflush(stdout);
}

Size Terminal::size() {
  return {static_cast<std::size_t>(getmaxx(stdscr)), static_cast<std::size_t>(getmaxy(stdscr))};
}

void Terminal::put(const Patch& patch) const {
  wmove(stdscr, static_cast<int>(patch.y), static_cast<int>(patch.x));
  // Counted as ncurses does, which takes a joined emoji for several.
  auto room = static_cast<int>(patch.width);
  for (const render::Span& span : patch.line) {
    std::wstring wide;
    for (std::string_view rest = span.text; !rest.empty() && room > 0;) {
      const ticket::Character character = ticket::first_character(rest);
      rest.remove_prefix(character.size);
      auto code = static_cast<wchar_t>(character.code);
      if (::wcwidth(code) < 0 || (!unicode_ && character.size > 1)) code = L'?';
      room -= ::wcwidth(code);
      if (room >= 0) wide += code;
    }
    wattr_set(stdscr, patch.selected ? A_REVERSE : attributes_of(span.style),
              colour_ && !patch.selected ? pair_of(span.style) : short{0}, nullptr);
    waddwstr(stdscr, wide.c_str());
  }
  wattr_set(stdscr, A_REVERSE, 0, nullptr);
  for (; patch.selected && room > 0; --room) waddch(stdscr, ' ');
}

void Terminal::show(const Screen& screen) const {
  werase(stdscr);
  for (const Patch& patch : screen.patches) put(patch);
  if (screen.cursor) wmove(stdscr, std::max(getmaxy(stdscr) - 2, 0), static_cast<int>(*screen.cursor));
  curs_set(screen.cursor ? 1 : 0);
  wrefresh(stdscr);
}

std::optional<Key> Terminal::take_key() {
  while (waiting_.empty()) {
    const int code = wgetch(stdscr);
    if (code == ERR) {
      waiting_ = reader_.pause();
      if (waiting_.empty()) return std::nullopt;
    } else if (code < KEY_MIN) {
      waiting_ = reader_.take(static_cast<char>(code));
    } else if (const auto key = key_of(code)) {
      // ncurses may have taken the second byte of Alt-Backspace for a key of its own.
      waiting_ = *key == keys::backspace ? reader_.take('\b') : reader_.pause() + *key;
    }
  }
  const Key key = waiting_.front();
  waiting_.erase(0, 1);
  if (key != keys::control('l')) return key;
  clearok(curscr, true);
  return keys::resize;
}

void Terminal::lend(const std::function<void()>& action) const {
  set_paste_marks(false);
  endwin();
  const auto take_back = [&] {
    wrefresh(stdscr);
    set_paste_marks(true);
  };
  try {
    action();
  } catch (...) {
    take_back();
    throw;
  }
  take_back();
}

}  // namespace tk::tui
