// Long lists, a page at a time, and links that lead into them.

/** @typedef {{element: HTMLElement, reveal: (position: number) => void}} Pager */

/** Where each pager and the stepper were left, so that they go on there when they are made anew. @type {Map<string, number>} */
const positions = new Map();

function forgetPositions() {
  positions.clear();
}

/**
 * Shows `size` of `count` things at a time. The controls stay in the page, and so keep the focus.
 * @param {string} name @param {number} count @param {number} size @param {(positions: number[]) => HTMLElement} draw @returns {Pager}
 */
function pager(name, count, size, draw) {
  const pages = Math.ceil(count / size);
  const content = html("div", {});
  const number = /** @type {HTMLInputElement} */ (html("input", { type: "number", min: 1, max: pages, "aria-label": `Page of the ${name}` }));
  let shown = -1;
  const show = (/** @type {number} */ position) => {
    const start = Math.floor(Math.max(0, Math.min(position, count - 1)) / size) * size;
    number.value = String(start / size + 1);
    if (start === shown) return;
    shown = start;
    content.replaceChildren(draw(Array.from({ length: Math.min(size, count - start) }, (_, index) => start + index)));
  };
  const reveal = (/** @type {number} */ position) => {
    show(position);
    positions.set(name, shown);
  };
  number.addEventListener("change", () => reveal(number.value ? (number.valueAsNumber - 1) * size : shown));
  const controls = html("div", { class: "controls" }, button("← Earlier", () => reveal(shown - size)), button("Later →", () => reveal(shown + size)),
    html("label", { class: "faint" }, "page ", number, ` of ${pages}`));
  show(positions.get(name) ?? 0);
  return { element: html("div", {}, pages > 1 && controls, content), reveal };
}

/** The pager that holds what a link leads to, and the position there. @param {string} hash @returns {?{pager: "rules" | "states" | "table", position: number}} */
function targetOf(hash) {
  const [, kind, number] = hash.match(/^#(rule|state|row)-(\d+)$/) ?? [];
  if (kind === "rule") return { pager: "rules", position: liveRules.indexOf(Number(number)) };
  return kind ? { pager: kind === "state" ? "states" : "table", position: Number(number) } : null;
}

/** Marks what a link leads to, once it is in the page, and gives it the focus. @param {string} hash */
function goTo(hash) {
  document.querySelector(".chosen")?.classList.remove("chosen");
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  target.classList.add("chosen");
  fill(target, { tabindex: -1 }, []).focus({ preventScroll: true });
  target.scrollIntoView({ block: target.matches("tr") ? "center" : "start", inline: "start" });
}
