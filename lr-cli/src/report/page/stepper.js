// A parse to step through, by buttons or by the arrow keys.

/** @param {Parse} parse @returns {HTMLElement} */
function stepper(parse) {
  const view = html("div", {});
  const counter = html("span", { class: "faint", id: "step", "aria-live": "polite" });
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
      html("div", { class: rows.length > 1 ? "pair" : "stack" }, table, html("div", { class: "scroll" }, drawForest(forest))));
    table.scrollLeft = /** @type {?HTMLElement} */ (table.querySelector("td.current"))?.offsetLeft ?? 0;
    table.scrollLeft -= table.clientWidth / 2;
  };

  /** @type {[string, string, () => number][]} */
  const moves = [["⇤ Start", "Home", () => 0], ["← Back", "ArrowLeft", () => shown - 1], ["Next →", "ArrowRight", () => shown + 1], ["End ⇥", "End", () => Infinity]];
  const card = html("div", { class: "card", tabindex: 0 }, html("div", { class: "controls" }, moves.map(([text, , target]) => button(text, () => show(target()))), counter), view);
  document.addEventListener("keydown", (event) => {
    const move = moves.find(([, key]) => key === event.key);
    const isOurs = event.key.startsWith("Arrow") ? !(event.target instanceof HTMLInputElement) : card.contains(document.activeElement);
    if (!move || !isOurs || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(move[2]());
  });
  show(0);
  return card;
}
