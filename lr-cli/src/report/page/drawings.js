// Trees and the automaton, as SVG.

/** The width of a character of the drawings' font. */
const CHARACTER = 7.9;

/** @typedef {{text: string, kind: string, children: TreeNode[], marked?: boolean, x?: number, height?: number}} TreeNode */

/** Draws trees side by side, with all leaves on one line. @param {TreeNode[]} roots @returns {SVGElement} */
function drawForest(roots) {
  const LEVEL = 40;
  /** @type {TreeNode[]} */
  const childrenFirst = [];
  for (const pending = [...roots]; pending.length; ) {
    const node = /** @type {TreeNode} */ (pending.pop());
    childrenFirst.push(node);
    pending.push(...node.children);
  }
  childrenFirst.reverse();

  // A leaf gets the room of the widest name in the chain of only children above it.
  /** @type {Map<TreeNode, number>} */
  const room = new Map();
  for (const node of [...childrenFirst].reverse()) {
    const width = Math.max(room.get(node) ?? 0, node.text.length * CHARACTER + 14);
    room.set(node, width);
    if (node.children.length === 1) room.set(node.children[0], width);
  }
  let [right, tallest] = [20, 0];
  for (const node of childrenFirst) {
    const [first, last] = [node.children[0], node.children.at(-1)];
    node.height = node.children.reduce((height, child) => Math.max(height, (child.height ?? 0) + 1), 0);
    node.x = last ? ((first.x ?? 0) + (last.x ?? 0)) / 2 : right + (room.get(node) ?? 0) / 2;
    right += last ? 0 : (room.get(node) ?? 0);
    tallest = Math.max(tallest, node.height);
  }
  const y = (/** @type {TreeNode} */ node) => 18 + (tallest - (node.height ?? 0)) * LEVEL;
  const parts = childrenFirst.flatMap((node) => {
    const [x, half] = [node.x ?? 0, (node.text.length * CHARACTER) / 2 + 4];
    const edges = node.children.filter((child) => child.kind !== "dot");
    return [
      ...edges.map((child) => svg("path", { d: `M${x} ${y(node) + 6}v10H${child.x}V${y(child) - 15}` })),
      node.marked && svg("rect", { x: x - half, y: y(node) - 14, width: 2 * half, height: 19, rx: 4 }),
      svg("text", { x, y: y(node), class: node.kind }, node.text),
    ];
  });
  return svg("svg", { class: "tree", width: right + 20, height: tallest * LEVEL + 28, role: "img", "aria-label": `tree of ${roots.map((root) => root.text).join(" ")}` }, parts);
}

/** Replaces the last trees of `forest` by one for `number`. @param {TreeNode[]} forest @param {number} number @returns {TreeNode} */
function reduceForest(forest, number) {
  const [left, ...right] = data.productions[number];
  let start = forest.length;
  for (let wanted = right.length; wanted > 0; start--) wanted -= Number(forest[start - 1].kind !== "dot");
  const children = forest.splice(start).flatMap((child) => (child.kind === "hidden" ? child.children : [child]));
  const kind = data.rules[left - data.terminals].hidden ? "hidden" : "";
  const node = { text: data.names[left], kind, children: right.length ? children : [{ text: "ε", kind: "", children: [] }] };
  forest.push(node);
  return node;
}

/** One reading of a conflict, with the phrase that decides it marked. @param {DerivationStep[]} steps @returns {TreeNode[]} */
function readingForest(steps) {
  /** @type {TreeNode[]} */
  const forest = [];
  let [isPast, isMarked, isPlaced] = [false, false, false];
  for (const step of steps.slice(0, -1)) {
    isPast ||= Boolean(step.dot);
    if (step.reduce !== undefined) {
      const node = reduceForest(forest, step.reduce);
      node.marked = isPast && !isMarked && node.kind !== "hidden";
      isMarked ||= node.marked;
    } else if (step.leaf !== undefined) {
      if (isPast && !isPlaced) forest.push({ text: "•", kind: "dot", children: [] });
      isPlaced = isPast;
      forest.push({ text: data.names[step.leaf], kind: step.leaf < data.terminals ? "terminal" : "", children: [] });
    }
  }
  return forest;
}

/** The same for equal trees, whatever is marked in them. @param {TreeNode} root @param {boolean} leavesOnly @returns {string} */
function serialize(root, leavesOnly) {
  const parts = [];
  for (const pending = [root]; pending.length; ) {
    const node = /** @type {TreeNode} */ (pending.pop());
    if (!leavesOnly || (!node.children.length && node.text !== "ε")) parts.push(node.text, node.children.length);
    pending.push(...node.children);
  }
  return JSON.stringify(parts);
}

/** Cuts two readings of one sentence down to the smallest phrase that holds their difference. @param {TreeNode[][]} forests @returns {TreeNode[][]} */
function narrow(forests) {
  if (forests.length !== 2) return forests;
  let [left, right] = forests;
  for (let [a, b] = forests; a.length === b.length; [a, b] = [left[0].children, right[0].children]) {
    const [only, other] = [...a.keys()].filter((index) => serialize(a[index], false) !== serialize(b[index], false));
    if (only === undefined || other !== undefined || a[only].text !== b[only].text || serialize(a[only], true) !== serialize(b[only], true)) break;
    [left, right] = [[a[only]], [b[only]]];
  }
  return [left, right];
}

/**
 * The states in columns, by their distance from the start. Every edge into a state is on the same
 * symbol, so that stands on the state and the edges need no labels.
 * @returns {SVGElement}
 */
function drawAutomaton() {
  const [GAP, LINE] = [70, 17];
  const edges = data.states.flatMap((state, from) => [...transitions(state.gotos), ...transitions(state.shifts)].map(([on, to]) => ({ from, on, to })));
  const boxes = data.states.map((state) => {
    const lines = state.kernel.map(([number, dot]) => html("span", {}, production(number, dot)).textContent ?? "");
    return { lines, on: "", column: 0, x: 0, y: 0, width: 0, height: (lines.length + 1) * LINE + 12 };
  });
  for (const { from, on, to } of edges) {
    if (!boxes[to].on) Object.assign(boxes[to], { on: `on ${data.names[on]}`, column: boxes[from].column + 1 });
  }
  let [x, height] = [4, 0];
  for (let column = 0; boxes.some((box) => box.column === column); column++) {
    const own = boxes.filter((box) => box.column === column);
    const width = Math.max(...own.flatMap((box) => [box.on.length + 4, ...box.lines.map((line) => line.length)])) * CHARACTER + 18;
    const bottom = own.reduce((y, box) => Object.assign(box, { x, y, width }).y + box.height + 22, 14);
    [x, height] = [x + width + GAP, Math.max(height, bottom)];
  }
  const paths = edges.map(({ from, to }) => {
    const [a, b] = [boxes[from], boxes[to]];
    const isForward = b.column > a.column;
    const [x1, y1] = [b.column >= a.column ? a.x + a.width : a.x, a.y + a.height / 2 + (from === to ? 8 : 0)];
    const [x2, y2] = [isForward ? b.x : b.x + b.width, b.y + b.height / 2 - (isForward ? 0 : 8)];
    const [out, back] = [b.column >= a.column ? GAP / 2 : -GAP / 2, isForward ? -GAP / 2 : GAP / 2];
    const d = `M${x1} ${y1} C${x1 + out} ${y1} ${x2 + back} ${y2} ${x2} ${y2}`;
    return svg("path", { d, class: isForward ? "edge" : "edge back", "marker-end": "url(#arrow)" });
  });
  const nodes = boxes.map((box, number) => {
    const node = svg("a", { href: `#state-${number}`, class: hasConflict(data.states[number]) ? "bad" : "" },
      svg("rect", { x: box.x, y: box.y, width: box.width, height: box.height, rx: 7 }),
      svg("text", { x: box.x + 9, y: box.y + LINE + 1, class: "title" }, `${number}  ${box.on}`),
      box.lines.map((line, index) => svg("text", { x: box.x + 9, y: box.y + (index + 2) * LINE + 2 }, line)));
    const light = (/** @type {boolean} */ lit) => edges.forEach((edge, index) => paths[index].classList.toggle("lit", lit && edge.from === number));
    node.addEventListener("mouseenter", () => light(true));
    node.addEventListener("mouseleave", () => light(false));
    return node;
  });
  const arrow = svg("marker", { id: "arrow", markerUnits: "userSpaceOnUse", markerWidth: 9, markerHeight: 8, refX: 9, refY: 4, orient: "auto" },
    svg("path", { d: "M0 0L9 4L0 8z" }));
  return svg("svg", { class: "graph", width: x, height }, svg("defs", {}, arrow), paths, nodes);
}
