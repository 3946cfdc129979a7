// The board.

function cardOf(ticket) {
  const card = el("a", { class: "card", href: placeOf(ticket.id) },
    el("span", { class: "id" }, ticket.id),
    el("span", {}, ticket.title),
    el("span", { class: "marks" }, !["open", "in_progress", "closed"].includes(ticket.status) && statusOf(ticket), marksOf(ticket)),
    reasonOf(ticket),
    meterOf(ticket));
  if (isServed) letChange(card, ticket);
  return card;
}

function board(shown) {
  const columns = Object.entries(lanes).map(([state, name]) => {
    const cards = shown.filter((ticket) => ticket.state === state);
    if (state === "other" && cards.length === 0) return null;
    cards.sort((a, b) => a.rank - b.rank);
    const list = el("div", {});
    const lane = el("section", { class: "lane " + state },
      el("h2", {}, name, " ", el("span", { class: "faint" }, count(cards.length))),
      cards.length === 0 && el("p", { class: "faint" }, "Nothing here"),
      list,
      paged(state, list, cards, innerWidth > 800 ? 20 : 5, cardOf));
    if (isServed) letDrop(lane, state);
    return lane;
  });
  return [isServed && creator(), el("div", { class: "board" }, columns)];
}
