// Drawing the place that the address names, and finding it again as it was left.

const views = new Map([["/board", board], ["/table", table], ["/progress", progress]]);

function listAt() {
  const drawer = views.get(place()) ?? board;
  const isDrawn = (ticket) => drawer !== board || !ticket.archived;
  const [found, all] = [matches(), tickets.filter(isDrawn)];
  const shown = found.filter(isDrawn);
  tally.replaceChildren((shown.length < all.length ? `${count(shown.length)} of ` : "") + `${count(all.length)} tickets`);
  if (shown.length < found.length) tally.append(", and ", el("a", { href: "#/table?" + asked() }, `${count(found.length - shown.length)} archived`));
  return drawer(shown);
}

function draw() {
  const named = isList() ? [] : ticketsAt(location.hash);
  const unclear = () => related(`${idIn(location.hash)} could be any of these`, named.slice(0, 50).map((one) => one.id)) ||
    el("p", { class: "panel" }, `There is no ticket ${place()} on this page.`);
  showFilters();
  view.replaceChildren(...[isList() ? listAt() : named.length === 1 ? detail(named[0]) : unclear()].flat().filter(Boolean));
  document.getElementById("filters").hidden = !isList();
  document.title = `${named.length === 1 ? named[0].title : "Tickets"} · ${data.project}`;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === "#" + place() ? "page" : null;
}

// Where the reader is: the scroll position, the element that has the focus, and how much of each list is shown.
const keyOf = (element) => element.dataset?.key ?? element.getAttribute("href");
const withKey = (key) => [...view.querySelectorAll("[data-key], [href]")].filter((element) => keyOf(element) === key);
function spot(active = document.activeElement) {
  const key = view.contains(active) ? keyOf(active) : null;
  const across = view.querySelector(".scrolls")?.scrollLeft ?? 0;
  return { y: scrollY, across, key, nth: key ? withKey(key).indexOf(active) : 0, from: active.selectionStart, to: active.selectionEnd, shown: [...shownOf] };
}

function drawAt({ y, across, key, nth, from, to, shown }) {
  shownOf.clear();
  for (const [name, number] of shown) shownOf.set(name, number);
  draw();
  const active = key && (withKey(key)[nth] ?? withKey(key)[0]);
  active?.focus?.({ preventScroll: true });
  if (active && typeof from === "number") active.setSelectionRange(from, to);
  view.querySelector(".scrolls")?.scrollTo(across, 0);
  scrollTo(0, y);
}

// By step of the history. A reload finds its own in the step itself.
const spots = new Map();
let current = {};
// Safari gives a link no focus when it is clicked.
function remember(event) {
  if (location.hash === current.hash) spots.set(current.step, spot((event.type === "click" && event.target.closest("a")) || undefined));
}

function arrive({ staysPut = false } = {}) {
  const isFirst = !current.step;
  const step = history.state?.step ?? Math.random();
  const known = staysPut ? spot() : spots.get(step) ?? history.state?.spot;
  history.replaceState({ step }, "");
  current = { step, hash: location.hash };
  if (!staysPut && !isFirst && document.activeElement !== search) view.focus({ preventScroll: true });
  drawAt(known ?? { y: 0, across: 0, shown: [] });
  if (!known && !isList()) document.getElementById(place())?.scrollIntoView();
}

history.scrollRestoration = "manual";
addEventListener("hashchange", () => arrive());
for (const name of ["click", "focusin", "scroll"]) addEventListener(name, remember, true);
addEventListener("pagehide", () => history.replaceState({ step: current.step, spot: spot() }, ""));
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches?.("input, textarea")) {
    event.preventDefault();
    search.focus();
  }
  if (event.key === "Enter" && document.activeElement === search) {
    event.preventDefault();
    view.querySelector("a")?.focus();
  }
});
// The filters go along from one list to another.
document.querySelector("nav").addEventListener("click", (event) => {
  if (!event.target.hash || !String(asked()) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  location.hash = `${event.target.hash}?${asked()}`;
});
search.addEventListener("input", () => ask("q", search.value));

document.getElementById("project").textContent = data.project;
document.getElementById("filters").append(...filters.map(({ select }) => select), tally);
document.getElementById("footer").textContent = isServed
  ? "On a card that has the focus: s starts it, c closes it, o opens it, and a digit sets its priority."
  : `Exported by tk at ${data.exported.replace("T", " ").replace("Z", " UTC")}`;
arrive();
