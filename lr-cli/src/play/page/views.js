// The views of an answer. Only the one that is chosen is drawn.

/**
 * A tree is its nodes in preorder, each with its depth, text and kind.
 * @typedef {{refusal?: string, errors?: Message[], tree?: ?[number, string, string][], parse?: ?Parse}} Verdict
 * @typedef {{format: string, messages: Message[], report?: Report, entries?: string[], input?: Verdict}} Answer
 */

/** @param {[number, string, string][]} nodes @returns {TreeNode[]} */
function forestOf(nodes) {
  /** @type {TreeNode[][]} */
  const open = [[]];
  nodes.forEach(([depth, text, kind], index) => {
    const isEmpty = !kind && (nodes[index + 1]?.[0] ?? 0) <= depth;
    const node = { text, kind, children: isEmpty ? [{ text: "ε", kind: "", children: [] }] : [] };
    open[depth].push(node);
    open[depth + 1] = node.children;
  });
  return open[0];
}

/** @param {Verdict} verdict @param {Editor} input @returns {Child[]} */
function inputView({ refusal, errors = [], tree, parse }, input) {
  if (refusal) return [html("h2", {}, "Input"), html("p", { class: "faint" }, `It is not parsed: ${refusal}.`)];
  if (errors.length && !input.box.value.trim()) return [html("h2", {}, "Input"), html("p", { class: "faint" }, "Type an input to see its tree, and to step through its parse.")];
  const verdict = errors.length ? html("span", { class: "bad" }, `has ${counted(errors.length, "error")}`) : html("span", { class: "good" }, "is accepted");
  return [
    html("h2", { id: "verdict" }, "The input ", verdict, data.conflicts.length > 0 && html("span", { class: "faint" }, " by yacc’s choice in each conflict")),
    html("div", { id: "errors", class: "stack" }, errors.map((error) => messageCard(error, input))),
    tree && tree.length > 0 && html("div", { id: "tree", class: "card scroll" }, errors.length > 0 && html("p", { class: "faint" }, "As repaired:"), drawForest(forestOf(tree))),
    parse ? [html("h2", {}, "Step by step"), stepper(parse)] : html("p", { class: "faint" }, "It is too long to be drawn."),
  ];
}

/** By title. @type {Record<string, (verdict: Verdict, input: Editor) => {element: HTMLElement, reveal?: (position: number) => void}>} */
const views = {
  Parse: (verdict, input) => ({ element: html("div", {}, data.conflicts.length > 0 && pagers.conflicts().element, ...inputView(verdict, input)) }),
  Rules: pagers.rules,
  Automaton: () => ({
    element: data.states.length <= MOST_DRAWN ? html("div", { class: "card scroll" }, drawAutomaton())
      : html("p", { class: "faint" }, `More than ${MOST_DRAWN} states are not drawn. They are listed under States.`),
  }),
  States: pagers.states,
  Table: pagers.table,
};
