// Puts the page together, follows links to what is not drawn yet, and searches.

load(JSON.parse(byId("data").textContent ?? ""));
const pages = { rules: pagers.rules(), states: pagers.states(), table: pagers.table() };

/** @type {[string, ?HTMLElement | false | undefined][]} */
const sections = [
  ["Conflicts", data.conflicts.length > 0 && pagers.conflicts().element],
  ["Parse", data.parse && stepper(data.parse)],
  ["Rules", pages.rules.element],
  ["Automaton", data.states.length <= MOST_DRAWN && automatonCard()],
  ["States", pages.states.element],
  ["Table", pages.table.element],
];

document.title = `${data.title}: grammar report`;
fill(byId("main"), {}, [
  html("h1", {}, data.title),
  html("p", { class: "faint" }, summary()),
  data.notes.map((note) => html("p", { class: "faint" }, `Note: ${note}`)),
]);
for (const [title, content] of sections) {
  if (!content) continue;
  byId("sections").append(html("a", { href: `#${title.toLowerCase()}` }, title));
  byId("main").append(html("section", { id: title.toLowerCase() }, html("h2", {}, title), content));
}

/** Shows what the address names. @param {string} hash */
function follow(hash) {
  const target = targetOf(hash);
  if (target) {
    pages[target.pager].reveal(target.position);
    goTo(hash);
  } else {
    document.getElementById(hash.slice(1))?.scrollIntoView();
  }
  byId("results").hidden = true;
}

/** Rules by name, rules by a terminal or an inline rule that they use, and a state by number. @param {string} query @returns {HTMLElement[]} */
function search(query) {
  const matches = [...data.names.keys()].filter((symbol) => data.names[symbol].toLowerCase().includes(query));
  matches.sort((a, b) => data.names[a].length - data.names[b].length);
  const ruleLink = (/** @type {number} */ rule, /** @type {string} */ note) =>
    html("a", { href: `#rule-${rule}` }, data.names[data.terminals + rule], html("span", { class: "faint" }, note));
  const links = matches.slice(0, 30).flatMap((symbol) => symbol < data.terminals
    ? [...uses.rules[symbol]].slice(0, 8).map((rule) => ruleLink(rule, ` has ${data.names[symbol]}`))
    : liveRules.includes(symbol - data.terminals) ? [ruleLink(symbol - data.terminals, "")] : []);
  for (const [name, users] of data.inline.filter(([name]) => name.toLowerCase().includes(query)).slice(0, 30)) {
    links.push(...users.filter((rule) => liveRules.includes(rule)).slice(0, 8).map((rule) => ruleLink(rule, ` has the inline rule ${name}`)));
  }
  const state = Number(query.replace(/^(state|i)\s*/, "") || NaN);
  return data.states[state] ? [stateLink(state, `State ${state}`), ...links] : links;
}

const searchBox = /** @type {HTMLInputElement} */ (byId("search"));
searchBox.addEventListener("input", () => {
  const query = searchBox.value.trim().toLowerCase();
  const found = search(query).map((link) => html("li", { class: "mono" }, link));
  byId("results").replaceChildren(...(found.length ? found : [html("li", { class: "faint" }, "Nothing has that name.")]));
  byId("results").hidden = !query;
});
searchBox.addEventListener("keydown", (event) => {
  if (event.key === "Enter") byId("results").querySelector("a")?.click();
  if (event.key === "Escape" || event.key === "Enter") searchBox.blur();
  if (event.key === "Escape") byId("results").hidden = true;
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === searchBox) return;
  event.preventDefault();
  searchBox.focus();
  searchBox.select();
});
// A link to the address that is already there brings no `hashchange`.
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (link?.getAttribute("href") === location.hash) follow(location.hash);
});
addEventListener("hashchange", () => follow(location.hash));
follow(location.hash);
