// The report's data, and small makers of elements. Text only ever becomes text nodes.

/**
 * @typedef {Node | string | false | null | undefined} Leaf
 * @typedef {Leaf | Leaf[] | Leaf[][]} Child
 * @typedef {{productions: number[], hidden: boolean, nullable: boolean, first: number, follow: number, diagram: ?string}} Rule
 * @typedef {{kernel: [number, number, ?number][], shifts: number, gotos: number, reductions: [number, number][], contested: Record<string, string>}} State
 * @typedef {{leaf?: number, reduce?: number, dot?: boolean}} DerivationStep
 * @typedef {{headline: string, text: string, state: number, production: number, readings: {label: string, steps: DerivationStep[]}[]}} Conflict
 * @typedef {{start: number, tokens: [number, string][], steps: {state: number, reduce?: number}[], error: ?string}} Parse
 */

/**
 * Symbols are numbers, terminals first. A production is its left side and then its right. Sets and
 * transitions are positions in `lists`. `inline` has each inline rule, with the rules that it is copied into.
 * @typedef {{title: string, method: string, verdict: string, notes: string[], names: string[], terminals: number, columns: number[],
 *   productions: number[][], rules: Rule[], states: State[], inline: [string, number[]][], conflicts: Conflict[], lists: number[][], parse?: Parse}} Report
 */

/** What is shown; see `load`. @type {Report} */
let data;

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @template {Element} E @param {E} element @param {Record<string, string | number>} attributes @param {Child[]} children @returns {E} */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children.flat(2)) if (child) element.append(child);
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...Child} children @returns {HTMLElement} */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...Child} children @returns {SVGElement} */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} text @param {() => void} act @returns {HTMLElement} */
function button(text, act) {
  const element = html("button", { type: "button" }, text);
  element.addEventListener("click", act);
  return element;
}

/** A box for what may be too wide. Tab reaches it, and then the arrow keys scroll it. @param {string} label @param {...Child} children @returns {HTMLElement} */
function scroller(label, ...children) {
  return html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, ...children);
}

/** @param {number} symbol @returns {HTMLElement} */
function symbolLink(symbol) {
  const name = data.names[symbol];
  return symbol < data.terminals ? html("span", { class: "terminal" }, name) : html("a", { href: `#rule-${symbol - data.terminals}` }, name);
}

/** @param {number} state @param {string} [text] @returns {HTMLElement} */
function stateLink(state, text = String(state)) {
  return html("a", { href: `#state-${state}` }, text);
}

/** A production, or with `dot` an item. @param {number} number @param {number} [dot] @returns {Leaf[]} */
function production(number, dot) {
  const [left, ...right] = data.productions[number];
  /** @type {Leaf[]} */
  const words = right.map(symbolLink);
  if (dot !== undefined) words.splice(dot, 0, html("span", { class: "dot" }, "•"));
  return [symbolLink(left), " →", ...(words.length ? words : ["ε"]).flatMap((word) => [" ", word])];
}

/** The first few of `items`, and a button for the rest. @template T @param {T[]} items @param {(item: T) => Leaf} show @param {string} [separator] @returns {HTMLElement} */
function some(items, show, separator = " ") {
  const most = 24;
  const list = (/** @type {T[]} */ part) => part.flatMap((item, index) => [index > 0 && separator, show(item)]);
  const holder = html("span", {}, list(items.slice(0, most)));
  if (items.length > most) holder.append(" ", button(`${items.length - most} more`, () => holder.replaceChildren(html("span", {}, list(items)))));
  return holder;
}

/** The end of the input comes last, as textbooks have it. @param {number} list @returns {HTMLElement} */
function terminalSet(list) {
  return some([...data.lists[list]].sort((a, b) => Number(a === 0) - Number(b === 0)), symbolLink);
}

/** @param {string} label @param {...Child} children @returns {HTMLElement} */
function labelled(label, ...children) {
  return html("div", { class: "line mono" }, html("span", { class: "label" }, label), ...children);
}

/** Pairs of a symbol and a state. @param {number} list @returns {[number, number][]} */
function transitions(list) {
  const flat = data.lists[list];
  return Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]]);
}

/** The cells of a state's row, by symbol. @param {number} number @returns {Map<number, string>} */
function row(number) {
  const state = data.states[number];
  const cells = new Map();
  for (const [symbol, target] of transitions(state.shifts)) cells.set(symbol, `s${target}`);
  for (const [symbol, target] of transitions(state.gotos)) cells.set(symbol, String(target));
  for (const [reduced, lookahead] of state.reductions) {
    const accepts = data.productions[reduced][0] === data.terminals;
    for (const terminal of data.lists[lookahead]) cells.set(terminal, accepts ? "acc" : `r${reduced}`);
  }
  for (const [terminal, text] of Object.entries(state.contested)) cells.set(Number(terminal), text);
  return cells;
}

/** @param {State} state @returns {boolean} */
function hasConflict(state) {
  return Object.values(state.contested).some((cell) => cell.includes("/"));
}
