// The address: `#/table?type=bug`, `#ID` or `#ID/a-heading`. It is all the state that a list has.

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

// No ID begins with a slash, and one within it, as among several projects, is escaped.
const isList = () => location.hash.length < 2 || location.hash.startsWith("#/");
const place = () => (isList() ? location.hash.slice(1).split("?")[0] || "/board" : decoded(location.hash.slice(1)));
const idIn = (address) => decoded(address.slice(1).split("/")[0]);
const asked = () => new URLSearchParams(isList() ? location.hash.replace(/^[^?]*/, "") : "");

// As on the command line, a former ID or a part will do if only one ticket has it.
function ticketsAt(address) {
  const id = idIn(address);
  if (byId.has(id)) return [byId.get(id)];
  const renamed = tickets.filter((ticket) => ticket.renamed_from?.some((old) => id === (ticket.project ? `${ticket.project}:${old}` : old)));
  return renamed.length > 0 ? renamed : tickets.filter((ticket) => ticket.id.toLowerCase().includes(id.toLowerCase()));
}

// Has the address say this too. Typing goes on in one step of the history.
function ask(name, value) {
  const query = asked();
  const goesOn = name === "q" && query.has("q");
  if (value) query.set(name, value);
  else query.delete(name);
  const address = "#" + (isList() ? place() : "/table") + (String(query) && "?" + query);
  history[goesOn ? "replaceState" : "pushState"](null, "", address);
  shownOf.clear();
  arrive({ staysPut: true });
}
