// The tree of the input as an outline that folds. A row leads to its text, and the caret in the text to its row.
//
// A long input has some hundred thousand nodes, so they stay in flat arrays, and only the rows in sight are drawn.

/**
 * `nodes` has four numbers for each node, in preorder: its depth, its index in `kinds`, its start and its end.
 * @typedef {{kinds: {name: string, class: string, label: ?string, bindings: string}[], nodes: number[]}} Tree
 * @typedef {{element: HTMLElement, reveal: (offset: number) => void}} Outline
 */

/** The height of a row, in pixels. */
const ROW = 22;
/** At first, levels are unfolded for as long as there are no more rows than this. */
const FIRST_ROWS = 60;
/** The shallowest row in sight is indented by at most this many levels. */
const MOST_INDENT = 12;

/** What the user has done in the outline. It lasts over changes to the text, with each node known by its path. */
const outlineMemory = { folds: /** @type {Map<number, boolean>} */ (new Map()), scroll: 0, chosen: 0 };

/** @param {Tree} tree @returns {number} */
function nodeCount(tree) {
  return tree.nodes.length / 4;
}

/** @param {Tree} tree @param {number} index */
function nodeAt({ kinds, nodes }, index) {
  return { depth: nodes[4 * index], kind: kinds[nodes[4 * index + 1]], place: /** @type {Place} */ ([nodes[4 * index + 2], nodes[4 * index + 3]]) };
}

/** By node: its parent, the node after its last descendant, and a hash of its path from the root. @param {Tree} tree */
function shapeOf(tree) {
  const count = nodeCount(tree);
  const [parents, ends, paths] = [0, 0, 0].map(() => new Int32Array(count));
  /** @type {number[]} */
  const open = [];
  for (let index = 0; index < count; index++) {
    let sibling = -1;
    while (open.length > tree.nodes[4 * index]) ends[(sibling = /** @type {number} */ (open.pop()))] = index;
    parents[index] = open.at(-1) ?? -1;
    paths[index] = sibling >= 0 ? paths[sibling] + 1 : Math.imul((paths[parents[index]] ?? 0) ^ 0x9e3779b9, 0x01000193);
    open.push(index);
  }
  for (const index of open) ends[index] = count;
  return { parents, ends, paths };
}

/** How many levels are unfolded at first. That is enough to show more than a chain of only children. @param {Tree} tree @returns {number} */
function firstLevels(tree) {
  /** @type {number[]} */
  const counts = [];
  for (let at = 0; at < tree.nodes.length; at += 4) counts[tree.nodes[at]] = (counts[tree.nodes[at]] ?? 0) + 1;
  let rows = 1;
  const tooMany = counts.findIndex((count, depth) => depth > 0 && (rows += count) > FIRST_ROWS && counts[depth - 1] > 2);
  return tooMany < 0 ? counts.length : tooMany - 1;
}

/** @param {Tree} tree @param {string} text What the tree is of. @param {Editor} input @returns {Outline} */
function outline(tree, text, input) {
  const { parents, ends, paths } = shapeOf(tree);
  const levels = firstLevels(tree);
  const canFold = (/** @type {number} */ index) => ends[index] > index + 1;
  const isOpen = (/** @type {number} */ index) => outlineMemory.folds.get(paths[index]) ?? tree.nodes[4 * index] < levels;
  const list = html("div", {});
  const element = html("div", { id: "outline", class: "card scroll mono", role: "tree", tabindex: 0, "aria-label": "Outline of the input; the arrow keys move and fold" }, list);
  /** The nodes that no fold hides. @type {number[]} */
  let rows = [];
  let chosen = Math.max(0, paths.indexOf(outlineMemory.chosen));

  const drawRow = (/** @type {number} */ index, /** @type {number} */ hiddenLevels) => {
    const { depth, kind, place } = nodeAt(tree, index);
    const isUnfolded = canFold(index) && isOpen(index);
    const excerpt = text.slice(place[0], Math.min(place[1], place[0] + 60)).replace(/\s+/g, " ") + (place[1] > place[0] + 60 ? "…" : "");
    const row = html("div", { id: `node-${index}`, role: "treeitem", "aria-level": depth + 1, "aria-selected": String(index === chosen), ...(canFold(index) && { "aria-expanded": String(isUnfolded) }) },
      html("span", { class: "fold", "aria-hidden": "true" }, canFold(index) && (isUnfolded ? "▾" : "▸")),
      kind.bindings && html("span", { class: "faint" }, `${kind.bindings}: `),
      html("span", { class: kind.class }, kind.class === "missing" && "missing ", kind.name, kind.label && ` (${kind.label})`),
      !isUnfolded && kind.name.replace(/^["']|["']$/g, "") !== excerpt && html("span", { class: "faint" }, `  ${excerpt}`));
    row.style.paddingLeft = `${depth - hiddenLevels}em`;
    return row;
  };

  const draw = () => {
    const first = Math.max(0, Math.floor(element.scrollTop / ROW) - 5);
    const inSight = rows.slice(first, first + Math.ceil(innerHeight / ROW) + 10);
    const hiddenLevels = Math.max(0, Math.min(...inSight.map((index) => tree.nodes[4 * index])) - MOST_INDENT);
    Object.assign(list.style, { height: `${rows.length * ROW}px`, paddingTop: `${first * ROW}px` });
    list.replaceChildren(...inSight.map((index) => drawRow(index, hiddenLevels)));
    element.setAttribute("aria-activedescendant", `node-${chosen}`);
  };

  const layOut = () => {
    rows = [];
    for (let index = 0; index < ends.length; index = isOpen(index) ? index + 1 : ends[index]) rows.push(index);
    draw();
  };

  const fold = (/** @type {number} */ index, /** @type {boolean} */ open) => {
    outlineMemory.folds.set(paths[index], open);
    layOut();
  };

  /** Makes `index` the chosen node, and brings it into sight. @param {number} index */
  const choose = (index) => {
    chosen = index;
    outlineMemory.chosen = paths[index];
    for (let above = parents[index]; above >= 0; above = parents[above]) outlineMemory.folds.set(paths[above], true);
    layOut();
    const top = rows.indexOf(index) * ROW;
    if (top < element.scrollTop || top + ROW > element.scrollTop + element.clientHeight) element.scrollTop = top - element.clientHeight / 2;
    draw();
    const row = byId(`node-${index}`)?.lastElementChild;
    const left = row ? row.getBoundingClientRect().left - element.getBoundingClientRect().left : 0;
    if (left < 0 || left > element.clientWidth - 60) element.scrollLeft += left - element.clientWidth / 2;
  };

  const go = (/** @type {number} */ index) => {
    choose(index);
    input.show(nodeAt(tree, index).place);
  };
  const move = (/** @type {number} */ by) => go(rows[Math.max(0, Math.min(rows.indexOf(chosen) + by, rows.length - 1))]);
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(10),
    PageUp: () => move(-10),
    Home: () => move(-Infinity),
    End: () => move(Infinity),
    ArrowRight: () => canFold(chosen) && (isOpen(chosen) ? move(1) : fold(chosen, true)),
    ArrowLeft: () => (canFold(chosen) && isOpen(chosen) ? fold(chosen, false) : go(Math.max(0, parents[chosen]))),
    Enter: () => {
      input.box.focus();
      input.show(nodeAt(tree, chosen).place);
    },
  };
  element.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  element.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    const index = Number(target.closest("[role=treeitem]")?.id.slice("node-".length) ?? NaN);
    if (Number.isNaN(index)) return;
    if (target.matches(".fold") || index === chosen) fold(index, !isOpen(index));
    go(index);
  });
  element.addEventListener("scroll", () => {
    outlineMemory.scroll = element.scrollTop;
    draw();
  });
  layOut();
  // It is not in the page yet.
  queueMicrotask(() => {
    element.scrollTop = outlineMemory.scroll;
    draw();
  });

  /** Chooses the token at `offset`, or else the one before it. @param {number} offset */
  const reveal = (offset) => {
    let found = 0;
    for (let index = 0; index < ends.length && tree.nodes[4 * index + 2] <= offset; index++) {
      if (tree.nodes[4 * index + 3] > tree.nodes[4 * index + 2]) found = index;
    }
    choose(found);
  };
  return { element, reveal };
}
