"use strict";

// Ticket text enters the page only as text nodes. The one exception is `html`, which tk made from
// the Markdown and which holds no script, image or raw HTML.

const data = JSON.parse(document.getElementById("data").textContent);
const tickets = data.tickets;
const byId = new Map(tickets.map((ticket) => [ticket.id, ticket]));
for (const ticket of tickets) Object.assign(ticket, { children: [], blocking: [] });
for (const ticket of tickets) {
  for (const id of ticket.parents) byId.get(id)?.children.push(ticket.id);
  for (const id of ticket.blockers) byId.get(id)?.blocking.push(ticket.id);
}

const lanes = { ready: "Ready", blocked: "Blocked", in_progress: "In progress", closed: "Closed", other: "Other" };
const view = document.getElementById("view");
const search = document.getElementById("search");

// ---- Making elements

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null) element.setAttribute(name, value);
  }
  for (const child of children.flat(2)) if (child || child === 0) element.append(child);
  return element;
}
const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const placeOf = (id) => "#" + encodeURIComponent(id);
// In the reader's time zone.
const dayOf = (time) => new Date(time - new Date(time).getTimezoneOffset() * 60e3).toISOString().slice(0, 10);
const dateOf = (ticket, name) => ticket[name + "_day"] ?? (name + "_at" in ticket ? dayOf(ticket[name + "_at"]) : "");
const momentOf = (ticket, name) =>
  ticket[name + "_day"] || !ticket[name] ? ticket[name] : `${dateOf(ticket, name)} ${new Date(ticket[name + "_at"]).toTimeString().slice(0, 5)}`;
const count = (number) => number.toLocaleString("en");
const cut = (text, most) => ([...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text);
const panel = (heading, ...content) => el("section", { class: "panel" }, el("h2", {}, heading), ...content);
const statusOf = (ticket) => el("span", { class: "status " + ticket.state }, ticket.status.replaceAll("_", " "));
const linkTo = (ticket) => el("a", { href: placeOf(ticket.id) }, ticket.title || ticket.id);

function marksOf(ticket) {
  const mark = (text, urgent) => text && el("span", { class: urgent ? "mark urgent" : "mark" }, text);
  return [
    mark("P" + ticket.priority, ticket.priority < 2 && ticket.state !== "closed"),
    mark(ticket.type),
    mark(ticket.due && "due " + dateOf(ticket, "due"), ticket.overdue),
    mark(ticket.assignee),
    (ticket.tags ?? []).map((tag) => mark("#" + tag)),
  ].flat();
}

function meterOf(ticket) {
  return (
    ticket.parts &&
    el("div", { class: "meter" },
      el("progress", { value: ticket.parts_closed, max: ticket.parts, "aria-label": "Children closed" }),
      `${ticket.parts_closed} of ${ticket.parts}`)
  );
}

// Long lists are drawn a part at a time, and remember how much was shown for the way back.
const shownOf = new Map();
function paged(name, container, items, step, draw) {
  let shown = 0;
  const showUpTo = (end) => {
    const added = items.slice(shown, end).map(draw);
    for (const element of added) container.append(element);
    shownOf.set(name, (shown = Math.min(end, items.length)));
    button.textContent = `Show more (${count(items.length - shown)} left)`;
    button.hidden = shown === items.length;
    return added;
  };
  const showMore = () => {
    const [first] = showUpTo(shown + step * 4);
    (first.querySelector("a") ?? first).focus();
  };
  const button = el("button", { class: "more", onclick: showMore });
  showUpTo(Math.max(step, shownOf.get(name) ?? 0));
  return button;
}

// ---- Search and filters

const filters = [
  ["Status", (ticket) => [ticket.status]],
  ["Type", (ticket) => [ticket.type]],
  ["Priority", (ticket) => ["P" + ticket.priority]],
  ["Assignee", (ticket) => [ticket.assignee ?? "(nobody)"]],
  ["Tag", (ticket) => ticket.tags ?? []],
].map(([label, valuesOf]) => {
  const values = [...new Set(tickets.flatMap(valuesOf))].sort();
  const select = el("select", { "aria-label": label, onchange: narrow },
    el("option", { value: "" }, label),
    values.map((value) => el("option", { value }, value)));
  select.hidden = values.length === 0;
  return { select, valuesOf };
});
const tally = el("output", {});

function wordsOf(ticket) {
  const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' };
  const body = ticket.html.replace(/<[^>]*>/g, "").replace(/&\w+;/g, (entity) => entities[entity] ?? entity);
  return [ticket.id, ticket.title, ticket.assignee, ticket.tags?.join(" "), body].join(" ").toLowerCase();
}

function matches() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = filters.filter(({ select }) => select.value);
  return tickets.filter((ticket) =>
    chosen.every(({ select, valuesOf }) => valuesOf(ticket).includes(select.value)) &&
    words.every((word) => (ticket.words ??= wordsOf(ticket)).includes(word)));
}

// ---- The board

function cardOf(ticket) {
  return el("a", { class: "card", href: placeOf(ticket.id) },
    el("span", { class: "id" }, ticket.id),
    el("span", {}, ticket.title),
    el("span", { class: "marks" }, ticket.state === "other" && statusOf(ticket), marksOf(ticket)),
    meterOf(ticket));
}

function board(shown) {
  const columns = Object.entries(lanes).map(([state, name]) => {
    const cards = shown.filter((ticket) => ticket.state === state && !ticket.archived);
    if (state === "other" && cards.length === 0) return null;
    cards.sort((a, b) => a.rank - b.rank);
    const list = el("div", {});
    return el("section", { class: "lane " + state },
      el("h2", {}, name, " ", el("span", { class: "faint" }, count(cards.length))),
      cards.length === 0 && el("p", { class: "faint" }, "Nothing here"),
      list,
      paged(state, list, cards, innerWidth > 800 ? 20 : 5, cardOf));
  });
  return el("div", { class: "board" }, columns);
}

// ---- The table

const laneOrder = ["in_progress", "ready", "blocked", "other", "closed"];
const columns = [
  { name: "ID", key: (t) => t.id, cell: (t) => el("span", { class: "id" }, t.id), kind: "wide" },
  { name: "Title", key: (t) => t.title, cell: linkTo, kind: "title" },
  { name: "Status", key: (t) => laneOrder.indexOf(t.state) * tickets.length + t.rank, cell: statusOf },
  { name: "Priority", key: (t) => t.priority, cell: (t) => "P" + t.priority },
  { name: "Type", key: (t) => t.type, kind: "wide" },
  { name: "Assignee", key: (t) => t.assignee, kind: "wide" },
  { name: "Created", key: (t) => t.created_at, cell: (t) => dateOf(t, "created"), kind: "wide" },
  { name: "Due", key: (t) => t.due && dateOf(t, "due"), cell: (t) => dateOf(t, "due"), kind: "wide" },
].filter((column) => tickets.length === 0 || tickets.some((ticket) => column.key(ticket) !== undefined));
const sorting = { column: columns.find((column) => column.name === "Status"), sign: 1 };
const collator = new Intl.Collator("en", { numeric: true });

// What is not set comes last either way.
function inSortOrder(first, second) {
  const [a, b] = [sorting.column.key(first), sorting.column.key(second)];
  if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
  return sorting.sign * (typeof a === "number" ? a - b : collator.compare(a, b));
}

function headOf(column) {
  const sortBy = () => {
    sorting.sign = sorting.column === column ? -sorting.sign : 1;
    sorting.column = column;
    draw();
    view.querySelector("th[aria-sort] button").focus();
  };
  const order = sorting.column !== column ? null : sorting.sign > 0 ? "ascending" : "descending";
  return el("th", { class: column.kind ?? null, "aria-sort": order }, el("button", { onclick: sortBy }, column.name));
}

function table(shown) {
  if (shown.length === 0) return el("p", { class: "panel faint" }, "No ticket matches.");
  const body = el("tbody", {});
  const rowOf = (ticket) =>
    el("tr", {}, columns.map(({ key, cell = key, kind }) => el("td", { class: kind ?? null }, cell(ticket))));
  return [
    el("div", { class: "panel scrolls" }, el("table", {}, el("thead", {}, el("tr", {}, columns.map(headOf))), body)),
    paged("table", body, shown.sort(inSortOrder), 100, rowOf),
  ];
}

// ---- Progress

// How many had been opened, and closed, by each time.
function chart(opened, closed) {
  const width = Math.max(260, Math.min(view.clientWidth, 1400) - (innerWidth > 800 ? 82 : 54));
  const [height, left, top, bottom] = [260, 44, 10, 236];
  const first = Math.min(opened[0], closed[0] ?? Infinity);
  const last = Math.max(opened.at(-1), closed.at(-1) ?? 0, first + 864e5);
  const power = 10 ** Math.floor(Math.log10(Math.max(opened.length / 4, 1)));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor * 4 >= opened.length);
  const most = Math.ceil(opened.length / step) * step;
  const x = (time) => left + Math.round(((time - first) / (last - first)) * (width - left - 2));
  const y = (number) => bottom - (number / most) * (bottom - top);
  const curve = (times, kind) => {
    const totals = new Map(times.map((time, at) => [x(time), at + 1]));
    const path = `M${left},${bottom}` + [...totals].map(([at, total]) => `H${at}V${y(total)}`).join("") + `H${x(last)}`;
    return [svg("path", { class: "area " + kind, d: path + `V${bottom}Z` }), svg("path", { class: kind, d: path })];
  };
  const grid = Array.from({ length: most / step + 1 }, (_, at) => [
    svg("line", { class: "grid", x1: left, x2: width, y1: y(at * step), y2: y(at * step) }),
    svg("text", { x: left - 6, y: y(at * step) + 4, "text-anchor": "end" }, count(at * step)),
  ]);
  const dates = [["start", first], ["middle", (first + last) / 2], ["end", last]].map(([anchor, time]) =>
    svg("text", { x: x(time), y: height - 5, "text-anchor": anchor }, dayOf(time)));
  const label = `${opened.length} opened and ${closed.length} closed, from ${dayOf(first)} to ${dayOf(last)}`;
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    grid, dates, curve(opened, "other"), closed.length > 0 && curve(closed, "closed"));
}

function timeline(shown) {
  const timesOf = (key) => shown.map((ticket) => ticket[key]).filter(Number.isFinite).sort((a, b) => a - b);
  const [opened, closed] = [timesOf("created_at"), timesOf("closed_at")];
  const finished = shown.filter((ticket) => ticket.state === "closed").length;
  const unknown = finished - closed.length;
  return panel("Opened and closed over time",
    el("div", { class: "marks" },
      el("span", { class: "status other" }, "opened"),
      closed.length > 0 && el("span", { class: "status closed" }, "closed")),
    opened.length > 0 ? chart(opened, closed) : el("p", { class: "faint" }, "No ticket says when it was opened."),
    unknown > 0 &&
      el("p", { class: "faint" },
        `The closing time is unknown for ${count(unknown)} of the ${count(finished)} closed tickets, ` +
        "because their files have no closed: line and the clone was shallow. Their closing is not drawn."));
}

function progress(shown) {
  const tiles = Object.entries(lanes).map(([state, name]) => {
    const total = shown.filter((ticket) => ticket.state === state).length;
    return (total > 0 || state !== "other") &&
      el("div", { class: "panel " + state }, el("b", {}, count(total)), el("span", { class: "status" }, name));
  });
  const left = (ticket) => ticket.parts - ticket.parts_closed;
  const parents = shown.filter((ticket) => ticket.parts).sort((a, b) => left(b) - left(a));
  const list = el("div", {});
  const rowOf = (ticket) =>
    el("div", { class: "parent" }, el("div", {}, linkTo(ticket), " ", statusOf(ticket)), meterOf(ticket));
  return [
    el("div", { class: "tiles" }, tiles),
    timeline(shown),
    parents.length > 0 && panel("Children closed, for each parent", list, paged("parents", list, parents, 30, rowOf)),
  ];
}

// ---- One ticket

// Its blockers to the left and its dependants to the right, two steps each way.
function picture(centre) {
  const [boxWidth, boxHeight, gapX, gapY, tallest] = [176, 46, 40, 10, 8];
  const seen = new Set([centre.id]);
  const next = (ids, relation) => {
    const found = [...new Set(ids.flatMap((id) => byId.get(id)?.[relation] ?? []))].filter((id) => !seen.has(id));
    for (const id of found) seen.add(id);
    return found;
  };
  const [before, after] = [next([centre.id], "blockers"), next([centre.id], "blocking")];
  const ranks = [next(before, "blockers"), before, [centre.id], after, next(after, "blocking")].filter((ids) => ids.length);
  if (ranks.length === 1) return null;
  const rowsOf = (ids) => Math.min(ids.length, tallest + 1);
  const height = Math.max(...ranks.map(rowsOf)) * (boxHeight + gapY);
  const width = ranks.length * (boxWidth + gapX) - gapX + 4;
  const places = new Map();
  const boxes = ranks.flatMap((ids, rank) =>
    ids.slice(0, tallest + 1).map((id, row) => {
      const x = 2 + rank * (boxWidth + gapX);
      const y = (height + gapY) / 2 + (row - rowsOf(ids) / 2) * (boxHeight + gapY);
      if (row === tallest) return svg("text", { x: x + 10, y: y + 20 }, `and ${ids.length - tallest} more`);
      places.set(id, { x, y: y + boxHeight / 2, rank });
      const ticket = byId.get(id);
      return svg(ticket ? "a" : "g", { href: ticket ? placeOf(id) : null, class: `${ticket?.state ?? ""} ${ticket === centre ? "own" : ""}` },
        svg("title", {}, ticket?.title ?? id),
        svg("rect", { x, y, width: boxWidth, height: boxHeight, rx: 7 }),
        svg("text", { x: x + 10, y: y + 18 }, cut(ticket ? `${id} · ${ticket.status}` : id, 25)),
        svg("text", { x: x + 10, y: y + 36, class: "name" }, cut(ticket?.title ?? "not on this page", 23)));
    }));
  const arrows = [...places].flatMap(([id, to]) =>
    (byId.get(id)?.blockers ?? []).map((blocker) => places.get(blocker)).filter((from) => from?.rank === to.rank - 1).map((from) => {
      const [start, middle] = [from.x + boxWidth, to.x - gapX / 2];
      return svg("path", { d: `M${start},${from.y}C${middle},${from.y} ${middle},${to.y} ${to.x - 7},${to.y}`, "marker-end": "url(#arrow)" });
    }));
  const head = svg("marker", { id: "arrow", markerWidth: 6, markerHeight: 6, refY: 3, orient: "auto" }, svg("path", { d: "M0,0L6,3L0,6Z" }));
  const drawing = svg("svg", { viewBox: `0 0 ${width} ${height}` }, head, arrows, boxes);
  Object.assign(drawing.style, { maxWidth: width + "px", minWidth: width * 0.75 + "px" });
  return panel("Blockers and dependants", el("div", { class: "picture" }, drawing));
}

function related(heading, ids, extra) {
  const itemOf = (id, ticket = byId.get(id)) =>
    el("li", {},
      el("div", { class: "marks" }, el("span", { class: "id" }, id), ticket && statusOf(ticket)),
      ticket ? linkTo(ticket) : el("span", { class: "faint" }, "Not on this page"));
  return ids.length > 0 && panel(heading, extra && el("p", {}, extra), el("ul", { class: "related" }, ids.map((id) => itemOf(id))));
}

// Each heading gets the place `#ID/its-words`, by GitHub's rule for the words, and links to it lead there.
function placeHeadings(ticket, prose) {
  const slugOf = (text) => text.trim().toLowerCase().replace(/[^\p{L}\p{M}\p{N} _-]/gu, "").replaceAll(" ", "-");
  const slugs = new Set([slugOf(ticket.title)]);
  for (const heading of prose.querySelectorAll("h1, h2, h3, h4, h5, h6")) {
    const first = slugOf(heading.textContent);
    let slug = first;
    for (let number = 1; slugs.has(slug); number++) slug = `${first}-${number}`;
    slugs.add(slug);
    heading.id = `${ticket.id}/${slug}`;
  }
  for (const link of prose.querySelectorAll('a[href^="#"]')) {
    const target = decoded(link.getAttribute("href").slice(1));
    if (slugs.has(target.toLowerCase()) || !byId.has(target.split("/")[0]))
      link.setAttribute("href", `${placeOf(ticket.id)}/${target.toLowerCase()}`);
  }
}

function detail(ticket) {
  const facts = Object.entries({
    created: dateOf(ticket, "created") || ticket.created, closed: dateOf(ticket, "closed"), assignee: ticket.assignee,
    due: momentOf(ticket, "due"), deferred: momentOf(ticket, "defer"), reference: ticket.external_ref, archived: ticket.archived && "yes",
  }).concat(Object.entries(ticket.fields)).filter(([, value]) => value?.length);
  const prose = el("div", { class: "prose" });
  prose.innerHTML = ticket.html;
  placeHeadings(ticket, prose);
  return el("div", { class: "ticket" },
    el("div", {},
      el("article", { class: "panel" },
        el("span", { class: "id" }, ticket.id),
        el("h1", {}, ticket.title),
        el("div", { class: "marks" }, statusOf(ticket), marksOf(ticket)),
        ticket.html && prose),
      picture(ticket)),
    el("aside", {},
      facts.length > 0 &&
        el("section", { class: "panel" }, el("dl", {}, facts.map(([name, value]) => [el("dt", {}, name), el("dd", {}, [value].flat().join(", "))]))),
      related("Parent", ticket.parents),
      related("Blocked by", ticket.blockers),
      related("Blocking", ticket.blocking),
      related("Children", ticket.children, meterOf(ticket)),
      related("Linked", ticket.linked)));
}

// ---- Places. No ID holds a slash, so #/table can never be a ticket's.

const views = new Map([["/board", board], ["/table", table], ["/progress", progress]]);

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const place = () => decoded(location.hash.slice(1)) || "/board";
const showHeading = () => place().includes("/") && document.getElementById(place())?.scrollIntoView();

function draw() {
  const [list, ticket] = [views.get(place()), byId.get(place().split("/")[0])];
  const shown = list ? matches() : tickets;
  const missing = el("p", { class: "panel" }, `There is no ticket ${place()} on this page.`);
  const content = list ? list(shown) : ticket ? detail(ticket) : missing;
  view.replaceChildren(...[content].flat().filter(Boolean));
  tally.value = (shown.length < tickets.length ? `${count(shown.length)} of ` : "") + `${count(tickets.length)} tickets`;
  document.getElementById("filters").hidden = !list;
  document.title = `${ticket?.title ?? "Tickets"} · ${data.project}`;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === "#" + place() ? "page" : null;
}

function narrow() {
  shownOf.clear();
  if (views.has(place())) draw();
  else location.hash = "/table";
}

// A list is found again as it was left.
const scrolled = new Map();
let leftAt = 0;
history.scrollRestoration = "manual";
addEventListener("hashchange", (event) => {
  scrolled.set(new URL(event.oldURL).hash, leftAt);
  draw();
  if (document.activeElement !== search) view.focus({ preventScroll: true });
  scrollTo(0, views.has(place()) ? scrolled.get(location.hash) ?? 0 : 0);
  showHeading();
});
addEventListener("click", () => (leftAt = scrollY), true);
addEventListener("keydown", (event) => {
  if (event.key === "/" && document.activeElement !== search) {
    event.preventDefault();
    search.focus();
  }
  if (event.key === "Enter" && document.activeElement === search) {
    event.preventDefault();
    view.querySelector("a")?.focus();
  }
});
search.addEventListener("input", narrow);

document.getElementById("project").textContent = data.project;
document.getElementById("filters").append(...filters.map(({ select }) => select), tally);
document.getElementById("footer").textContent = `Exported by tk at ${data.exported.replace("T", " ").replace("Z", " UTC")}`;
draw();
showHeading();
