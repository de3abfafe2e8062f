// The conflicts, rules, states and table.

/** The most states for which the automaton is drawn. */
const MOST_DRAWN = 64;

/**
 * By rule: the states with it in their kernel. By state: those that lead to it. By symbol: the rules that use it.
 * @type {{states: Set<number>[], sources: Set<number>[], rules: Set<number>[]}}
 */
let uses;
/** The rules that have productions, the added start last. @type {number[]} */
let liveRules;

/** Makes `report` what all views show. @param {Report} report */
function load(report) {
  data = report;
  uses = { states: data.rules.map(() => new Set()), sources: data.states.map(() => new Set()), rules: data.names.map(() => new Set()) };
  data.states.forEach((state, number) => {
    for (const [own] of [...state.kernel, ...state.reductions]) uses.states[data.productions[own][0] - data.terminals].add(number);
    for (const [, target] of [...transitions(state.shifts), ...transitions(state.gotos)]) uses.sources[target].add(number);
  });
  data.rules.forEach((rule, number) => rule.productions.forEach((own) => data.productions[own].slice(1).forEach((symbol) => uses.rules[symbol].add(number))));
  liveRules = [...data.rules.keys()].filter((number) => number > 0 && data.rules[number].productions.length).concat(0);
}

/** The views that can be long. @type {Record<"conflicts" | "rules" | "states" | "table", () => Pager>} */
const pagers = {
  conflicts: () => pager("conflicts", data.conflicts.length, 20, (numbers) => html("div", { class: "stack" }, numbers.map((at) => conflictCard(data.conflicts[at])))),
  rules: () => pager("rules", liveRules.length, 40, (positions) => html("div", { class: "stack" }, positions.map((at) => ruleCard(liveRules[at])))),
  states: () => pager("states", data.states.length, data.states.length <= 200 ? 200 : 30, (numbers) => html("div", { class: "cards" }, numbers.map(stateCard))),
  table: () => pager("table", data.states.length, data.columns.length <= 60 ? 200 : 25, drawTable),
};

/** The grammar's size, and whether it has conflicts. @returns {Leaf[]} */
function summary() {
  const productions = liveRules.slice(0, -1).reduce((sum, rule) => sum + data.rules[rule].productions.length, 0);
  return [`${counted(productions, "production")} · ${counted(data.states.length, "state")} by ${data.method} · `,
    html("span", { class: data.conflicts.length ? "bad" : "good" }, data.verdict)];
}

/** @param {number} number @param {string} noun @returns {string} */
function counted(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {Conflict} conflict @returns {HTMLElement} */
function conflictCard(conflict) {
  const forests = narrow(conflict.readings.map(({ steps }) => readingForest(steps)));
  const readings = conflict.readings.map(({ label }, index) => html("div", {}, html("p", { class: "mono faint" }, label), scroller(label, drawForest(forests[index]))));
  return html("article", { class: "card conflict" },
    html("h3", {}, conflict.headline),
    labelled("in", stateLink(conflict.state, `state ${conflict.state}`), ", at ", production(conflict.production)),
    html("div", { class: "pair" }, readings),
    html("pre", {}, conflict.text));
}

/** @param {number} number @returns {HTMLElement} */
function ruleCard(number) {
  const rule = data.rules[number];
  const diagram = scroller(`Diagram of ${data.names[data.terminals + number]}`);
  // This is the one piece of markup in the data. The railroad library has escaped its labels.
  diagram.innerHTML = rule.diagram ?? "";
  for (const link of diagram.querySelectorAll("a")) link.setAttribute("href", link.getAttribute("xlink:href") ?? "");
  const drawn = diagram.querySelector("svg");
  if (drawn) fill(drawn, { width: drawn.viewBox.baseVal.width, height: drawn.viewBox.baseVal.height }, []);
  const line = (/** @type {number} */ own) => labelled(String(own), production(own));
  return html("article", { class: "card", id: `rule-${number}` },
    html("h3", { class: "mono" }, data.names[data.terminals + number]),
    html("div", { class: "pair" }, diagram, html("div", { class: "facts" },
      some(rule.productions, line, ""),
      labelled("FIRST", terminalSet(rule.first), rule.nullable && " ε"),
      labelled("FOLLOW", terminalSet(rule.follow)),
      number > 0 && labelled("used by", some([...uses.rules[data.terminals + number]], (user) => symbolLink(data.terminals + user))),
      labelled("states", some([...uses.states[number]], (state) => stateLink(state))))));
}

/** @param {string} cell @returns {Leaf[]} */
function cellLinks(cell) {
  const link = (/** @type {string} */ action) => {
    const number = Number(action.replace(/\D/g, ""));
    if (!action.startsWith("r")) return /\d/.test(action) ? stateLink(number, action) : action;
    const title = html("span", {}, production(number)).textContent ?? "";
    return html("a", { href: `#rule-${data.productions[number][0] - data.terminals}`, title }, action);
  };
  return cell.split("/").flatMap((action, index) => [index > 0 && "/", link(action)]);
}

/** @param {number} number @returns {HTMLElement} */
function stateCard(number) {
  const state = data.states[number];
  const item = (/** @type {[number, number, ?number]} */ [own, dot, lookahead]) =>
    html("div", { class: "line mono" }, production(own, dot), lookahead !== null && html("span", { class: "faint" }, "  [", terminalSet(lookahead), "]"));
  const predicted = transitions(state.gotos).flatMap(([symbol]) => data.rules[symbol - data.terminals].productions);
  const closure = html("details", {}, html("summary", {}, `${predicted.length} more by CLOSURE`));
  closure.addEventListener("toggle", () => closure.append(...predicted.map((own) => item([own, 0, null]))), { once: true });
  const cells = [...row(number)].filter(([, cell]) => cell);
  const entry = (/** @type {[number, string]} */ [symbol, cell]) => html("span", { class: cell.includes("/") ? "chip bad" : "chip" }, symbolLink(symbol), " ", cellLinks(cell));
  const [actions, gotos] = [true, false].map((isAction) => cells.filter(([symbol]) => symbol < data.terminals === isAction));
  actions.sort((a, b) => Number(b[1].includes("/")) - Number(a[1].includes("/")));
  return html("article", { class: hasConflict(state) ? "card conflict" : "card", id: `state-${number}` },
    html("h3", {}, `State ${number} `, html("a", { href: `#row-${number}`, class: "aside" }, "its row of the table")),
    some(state.kernel, item, ""),
    predicted.length > 0 && closure,
    labelled("ACTION", some(actions, entry, "")),
    gotos.length > 0 && labelled("GOTO", some(gotos, entry, "")),
    uses.sources[number].size > 0 && labelled("from", some([...uses.sources[number]], (state) => stateLink(state))));
}

/** The rows of `states`. A large table shows only the columns that they use. @param {number[]} states @param {[number, number]} [current] @returns {HTMLElement} */
function drawTable(states, current) {
  const rows = states.map(row);
  const columns = data.columns.filter((symbol) => data.columns.length <= 60 || symbol === current?.[1] || rows.some((cells) => cells.get(symbol)));
  const line = (/** @type {number} */ state, /** @type {number} */ index) => html("tr", current ? {} : { id: `row-${state}` }, html("th", { scope: "row" }, stateLink(state)), columns.map((symbol) => {
    const cell = rows[index].get(symbol) ?? "";
    const isCurrent = state === current?.[0] && symbol === current[1];
    return html("td", { class: isCurrent ? "current" : cell.includes("/") ? "bad" : "" }, cellLinks(cell));
  }));
  const heading = html("tr", {}, html("th", {}, "state"), columns.map((symbol) => html("th", { scope: "col" }, symbolLink(symbol))));
  const table = html("table", {}, html("thead", {}, heading), html("tbody", {}, states.map(line)));
  return fill(scroller("The table", table), { class: "scroll table" }, []);
}

/** @returns {HTMLElement} */
function automatonCard() {
  return fill(scroller("The automaton", drawAutomaton()), { class: "card scroll" }, []);
}
