// A parse to step through, by buttons or by the arrow keys.

/** What the newest stepper does with a key. @type {(event: KeyboardEvent) => void} */
let onStepperKey = () => {};
document.addEventListener("keydown", (event) => onStepperKey(event));

/** Scrolls `table`, but not the page, to its current cell. @param {HTMLElement} table */
function centreCell(table) {
  const cell = /** @type {?HTMLElement} */ (table.querySelector("td.current"));
  if (cell) table.scrollTo(cell.offsetLeft + (cell.offsetWidth - table.clientWidth) / 2, cell.offsetTop + (cell.offsetHeight - table.clientHeight) / 2);
}

/** @param {Parse} parse @returns {HTMLElement} */
function stepper(parse) {
  const view = html("div", {});
  const counter = html("span", { class: "faint", id: "step", "aria-live": "polite" });
  // A step is kept for as long as the tokens are the same.
  const key = JSON.stringify(parse.tokens.map(([, text]) => text));
  let shown = 0;

  /** Replays the first `count` steps, and draws the configuration after them. @param {number} count */
  const show = (count) => {
    shown = Math.max(0, Math.min(count, parse.steps.length));
    /** @type {TreeNode[]} */
    const forest = [];
    const states = [parse.start];
    let position = 0;
    for (const step of parse.steps.slice(0, shown)) {
      if (step.reduce === undefined) forest.push({ text: parse.tokens[position++][1] || "$", kind: "terminal", children: [] });
      else reduceForest(forest, step.reduce);
      states.splice(forest.length, Infinity, step.state);
    }
    if (forest.length) forest[forest.length - 1].marked = true;

    const [top, next] = [states[states.length - 1], parse.steps[shown]];
    const action = !next ? (parse.error ? html("span", { class: "bad" }, `error: ${parse.error}`) : "accept")
      : next.reduce === undefined ? ["shift, and go to ", stateLink(next.state)]
      : [`reduce by ${next.reduce}, `, ...production(next.reduce), ", and go to ", stateLink(next.state)];
    const stack = states.map((state, index) => html("span", { class: index === forest.length ? "chip current" : "chip" }, index > 0 && `${forest[index - 1].text} `, stateLink(state)));
    const input = parse.tokens.map(([terminal, text], index) =>
      html("span", { class: `chip ${index < position ? "done" : index === position ? "current" : ""}`, title: data.names[terminal] }, text || "$"));
    const rows = data.states.length <= 16 ? [...data.states.keys()] : [top];
    const table = drawTable(rows, [top, parse.tokens[position]?.[0] ?? -1]);
    counter.textContent = `step ${shown} of ${parse.steps.length}`;
    view.replaceChildren(labelled("stack", stack), labelled("input", input), html("div", { id: "action" }, labelled("action", action)),
      html("div", { class: rows.length > 1 ? "pair" : "stack" }, table, scroller("The trees on the stack", drawForest(forest))));
    // The first configuration is drawn before the stepper is in the page.
    if (table.isConnected) centreCell(table);
    else queueMicrotask(() => centreCell(table));
  };

  const go = (/** @type {number} */ count) => {
    show(count);
    positions.set(key, shown);
  };
  /** @type {[string, string, () => number][]} */
  const moves = [["⇤ Start", "Home", () => 0], ["← Back", "ArrowLeft", () => shown - 1], ["Next →", "ArrowRight", () => shown + 1], ["End ⇥", "End", () => Infinity]];
  const card = html("div", { class: "card", id: "stepper", tabindex: 0, role: "group", "aria-label": "Steps of the parse; the arrow keys move" }, html("div", { class: "controls" }, moves.map(([text, , target]) => button(text, () => go(target()))), counter), view);
  onStepperKey = (event) => {
    const move = moves.find(([, key]) => key === event.key);
    const isTaken = event.defaultPrevented || (event.target instanceof Element && event.target.closest("input, textarea, select, .scroll"));
    const isOurs = event.key.startsWith("Arrow") ? card.isConnected : card.contains(document.activeElement);
    if (!move || isTaken || !isOurs || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(move[2]());
  };
  show(positions.get(key) ?? 0);
  return card;
}
