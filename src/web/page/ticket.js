// One ticket.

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

function commitsOf(ticket) {
  const itemOf = (commit) => el("li", {}, el("div", { class: "marks" }, el("span", { class: "id" }, commit.hash.slice(0, 8))), commit.subject);
  return ticket.commits && panel("Commits", el("ul", { class: "related commits" }, ticket.commits.map(itemOf)));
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
    if (slugs.has(target.toLowerCase()) || !byId.has(idIn(link.getAttribute("href"))))
      link.setAttribute("href", `${placeOf(ticket.id)}/${target.toLowerCase()}`);
  }
}

// In a loose list the library puts a box before its paragraph.
function labelBoxes(prose) {
  for (const box of prose.querySelectorAll("li > input")) {
    const item = box.parentElement;
    item.classList.add("task");
    if (box.nextElementSibling?.tagName === "P" && !box.nextSibling.nodeValue?.trim()) box.nextElementSibling.prepend(box, " ");
    const own = [...box.parentElement.childNodes].filter((node) => !["UL", "OL"].includes(node.nodeName));
    box.setAttribute("aria-label", own.map((node) => node.textContent).join("").trim());
  }
}

// The tags are among its marks.
function factsOf(ticket) {
  const valueOf = ({ member, is_time, is_date }) => {
    if (is_date) return momentOf(ticket, member);
    if (!is_time) return member !== "tags" && ticket[member];
    return dateOf(ticket, member) || ticket[member] || (member === "closed" && ticket.state === "closed" && !ticket.holder && "unknown");
  };
  const known = tables.facts.map((key) => [key.name, valueOf(key)]);
  return [...known, ["archived", ticket.archived && "yes"], ...Object.entries(ticket.fields)].filter(([, value]) => value?.length);
}

function detail(ticket) {
  const facts = factsOf(ticket);
  const prose = el("div", { class: "prose" });
  prose.innerHTML = ticket.html;
  placeHeadings(ticket, prose);
  labelBoxes(prose);
  if (isServed) enableBoxes(ticket, prose);
  return el("div", { class: "ticket" },
    el("div", {},
      el("article", { class: "panel" },
        el("span", { class: "id" }, ticket.id),
        el("h1", {}, ticket.title),
        el("div", { class: "marks" }, statusOf(ticket), marksOf(ticket), reasonOf(ticket)),
        ticket.html && prose),
      picture(ticket)),
    el("aside", {},
      isServed && controlsOf(ticket),
      facts.length > 0 &&
        el("section", { class: "panel" }, el("dl", {}, facts.map(([name, value]) => [el("dt", {}, name), el("dd", {}, [value].flat().join(", "))]))),
      related("Parent", ticket.parents),
      related("Blocked by", ticket.blockers),
      related("Blocking", ticket.blocking),
      related("Children", ticket.children, meterOf(ticket)),
      related("Linked", ticket.linked),
      related("Mentioned by", [...byId.values()].filter((other) => other.mentions?.includes(ticket.id)).map((other) => other.id)),
      commitsOf(ticket)));
}
