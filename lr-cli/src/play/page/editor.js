// A text box with line numbers, and marks under what messages are about.
//
// The numbers and the marks lie behind the box. Only the lines in sight are drawn there, so a long text stays quick.

/**
 * @typedef {[number, number]} Place
 * @typedef {{severity: string, message: string, detail?: string, file?: string, line?: ?number, column?: ?number, place?: ?Place, parts?: Message[]}} Message
 * @typedef {{box: HTMLTextAreaElement, set: (text: string) => void, mark: (messages: Message[]) => void, show: (place: Place) => void}} Editor
 */

/** @param {string} id @returns {Editor} */
function editor(id) {
  const box = /** @type {HTMLTextAreaElement} */ (byId(id));
  const behind = /** @type {HTMLElement} */ (box.previousElementSibling);
  const lineHeight = () => parseFloat(getComputedStyle(box).lineHeight);
  let text = "";
  /** The offset of each line. */
  let starts = [0];
  /** @type {{place: Place, kind: string}[]} */
  let marks = [];
  /** The place that was last shown. @type {?Place} */
  let shown = null;

  const draw = () => {
    const first = Math.min(Math.floor(box.scrollTop / lineHeight()), starts.length - 1);
    const count = Math.min(Math.ceil(box.clientHeight / lineHeight()) + 1, starts.length - first);
    const last = starts[first + count] ?? text.length;
    /** @type {Leaf[]} */
    const parts = [];
    let done = starts[first];
    const all = shown ? [{ place: shown, kind: "shown" }, ...marks] : marks;
    for (const { place, kind } of all.toSorted((a, b) => a.place[0] - b.place[0])) {
      if (place[1] < done || place[0] > last) continue;
      const [start, end] = [Math.max(place[0], done), Math.min(place[1], last)];
      parts.push(text.slice(done, start), html("mark", { class: kind }, text.slice(start, end)));
      done = end;
    }
    const numbers = Array.from({ length: count }, (_, index) => first + index + 1).join("\n");
    behind.replaceChildren(html("div", { class: "numbers" }, numbers), html("div", { class: "text" }, parts, `${text.slice(done, last)}\n`));
    const [numbersLayer, textLayer] = /** @type {HTMLElement[]} */ ([...behind.children]);
    const top = first * lineHeight() - box.scrollTop;
    numbersLayer.style.translate = `0 ${top}px`;
    textLayer.style.translate = `${-box.scrollLeft}px ${top}px`;
  };

  const readText = () => {
    text = box.value;
    starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    marks = [];
    shown = null;
    draw();
  };

  /** Selects `place` and scrolls to it, but leaves the focus where it is. @param {Place} place */
  const show = (place) => {
    shown = place;
    box.setSelectionRange(...place);
    const top = starts.findLastIndex((start) => start <= place[0]) * lineHeight();
    if (top < box.scrollTop || top + 2 * lineHeight() > box.scrollTop + box.clientHeight) box.scrollTop = top - box.clientHeight / 3;
    draw();
    const mark = behind.querySelector("mark.shown")?.getClientRects()[0];
    const left = mark ? mark.left - box.getBoundingClientRect().left : 0;
    if (left < 0 || left > box.clientWidth - 20) box.scrollLeft += left - box.clientWidth / 3;
  };

  box.addEventListener("input", readText);
  box.addEventListener("scroll", draw);
  box.addEventListener("focus", () => {
    shown = null;
    draw();
  });
  new ResizeObserver(draw).observe(box);
  return {
    box,
    show,
    set(text) {
      box.value = text;
      box.setSelectionRange(0, 0);
      readText();
    },
    mark(messages) {
      marks = messages.flatMap(({ place, severity }) => (place ? [{ place, kind: severity }] : []));
      draw();
    },
  };
}

/** A message, with a button that selects its place in `own`. @param {Message} message @param {Editor} own @returns {HTMLElement} */
function messageCard({ severity, message, detail, file, line, column, place, parts = [] }, own) {
  const where = line && `${file ? `${file}:` : ""}${line}:${column}`;
  const select = () => {
    own.box.focus();
    if (place) own.show(place);
  };
  return html("div", { class: `card message ${severity}` }, where ? button(where, select) : null, message, detail && html("pre", {}, detail),
    parts.map((part) => messageCard(part, own)));
}
