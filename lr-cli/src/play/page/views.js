// The views of an answer. Only the one that is chosen is drawn.

/**
 * `hook` is a scan hook that the input calls for. If there are no `errors` then, a `tree` rests on a guess, and
 * without one there is no verdict.
 * @typedef {{refusal?: string, hook?: ?string, forks?: boolean, errors?: Message[], tree?: ?Tree, parse?: ?Parse, text: string}} Verdict
 * @typedef {{format: string, messages: Message[], report?: Report, entries?: string[], input?: Verdict}} Answer
 */

/** A tree is drawn only if it has at most this many nodes. */
const MOST_DRAWN_NODES = 120;

/** The outline that is in the page. @type {?Outline} */
let shownOutline = null;

/** @param {Tree} tree @param {string} input @returns {TreeNode[]} */
function forestOf(tree, input) {
  /** @type {TreeNode[][]} */
  const open = [[]];
  for (let index = 0; index < nodeCount(tree); index++) {
    const { depth, kind, place } = nodeAt(tree, index);
    const isEmpty = !kind.class && (nodeAt(tree, index + 1).depth ?? 0) <= depth;
    const text = place[0] < place[1] && kind.class ? input.slice(...place).replace(/\s+/g, " ").replace(/(?<=^.{39}).{2,}/u, "…") : kind.name;
    const node = { text, kind: kind.class, children: isEmpty ? [{ text: "ε", kind: "", children: [] }] : [] };
    open[depth].push(node);
    open[depth + 1] = node.children;
  }
  return open[0];
}

/** Errors that lie close together come as the parts of one. @param {Message[]} errors @returns {Message[]} */
function eachError(errors) {
  return errors.flatMap((error) => (error.parts?.length ? error.parts : [error]));
}

/** @param {Verdict} verdict @returns {HTMLElement} */
function verdictHeading({ hook, forks, errors = [], tree }) {
  const outcome = errors.length ? html("span", { class: "bad" }, `has ${hook ? "at least " : ""}${counted(eachError(errors).length, "error")}`)
    : !hook ? html("span", { class: "good" }, "is accepted")
    : tree ? "is accepted, if a guess is right" : "cannot be judged here";
  const manner = forks ? " with every action of a conflict tried, as %glr-parser asks" : " by yacc’s choice in each conflict";
  return html("h2", { id: "verdict" }, "The input ", outcome, data.conflicts.length > 0 && html("span", { class: "faint" }, manner));
}

/** @param {Verdict} verdict @returns {string} */
function hookNote({ hook, errors = [], tree }) {
  const cause = `It calls for the scan hook \`${hook}\`, which is Rust code that this page cannot run.`;
  if (tree) return `${cause} The page guesses that such a token ends with the mirror image of its start, as [=[ … ]=] and /* … */ do.`;
  return `${cause} ${errors.length ? "So only the first error is known." : "Parse it with the compiled grammar."}`;
}

/** @param {Verdict} verdict @param {Editor} input @returns {Child[]} */
function inputView(verdict, input) {
  const { refusal, hook, errors = [], tree, parse, text } = verdict;
  const faint = (/** @type {string} */ words) => html("p", { class: "faint" }, words);
  if (refusal) return [html("h2", {}, "Input"), faint(`It is not parsed: ${refusal}.`)];
  if (errors.length && !text.trim()) return [html("h2", {}, "Input"), faint("Type an input to see its tree, and to step through its parse.")];
  shownOutline = tree ? outline(tree, text, input) : null;
  const drawing = tree && (nodeCount(tree) <= MOST_DRAWN_NODES
    ? fill(scroller("The tree", drawForest(forestOf(tree, text))), { id: "tree", class: "card scroll" }, [])
    : faint(`The tree has ${nodeCount(tree)} nodes. It is drawn as well if it has at most ${MOST_DRAWN_NODES}.`));
  return [
    verdictHeading(verdict),
    hook && html("p", { id: "hook" }, hookNote(verdict)),
    html("div", { id: "errors", class: "stack" }, errors.map((error) => messageCard(error, input))),
    tree && errors.length > 0 && faint("As repaired:"),
    drawing,
    shownOutline?.element,
    html("h2", {}, "Step by step"),
    parse ? stepper(parse) : faint(hook ? "The steps need the scan hook." : "A parse of more than 5,000 steps cannot be stepped through."),
  ];
}

/** By title. @type {Record<string, (verdict: Verdict, input: Editor) => {element: HTMLElement, reveal?: (position: number) => void}>} */
const views = {
  Parse: (verdict, input) => ({ element: html("div", {}, data.conflicts.length > 0 && pagers.conflicts().element, ...inputView(verdict, input)) }),
  Rules: pagers.rules,
  Automaton: () => ({
    element: data.states.length <= MOST_DRAWN ? automatonCard()
      : html("p", { class: "faint" }, `More than ${MOST_DRAWN} states are not drawn. They are listed under States.`),
  }),
  States: pagers.states,
  Table: pagers.table,
};
