// A text box with line numbers, and marks under what messages are about.

/**
 * @typedef {{severity: string, message: string, detail?: string, file?: string, line?: ?number, column?: ?number, place?: ?[number, number]}} Message
 * @typedef {{box: HTMLTextAreaElement, mark: (messages: Message[]) => void, set: (text: string) => void}} Editor
 */

/** @param {string} id @returns {Editor} */
function editor(id) {
  const box = /** @type {HTMLTextAreaElement} */ (byId(id));
  const behind = /** @type {HTMLElement} */ (box.previousElementSibling);
  const followScroll = () => behind.scrollTo(box.scrollLeft, box.scrollTop);
  const mark = (/** @type {Message[]} */ messages) => {
    const marks = messages.flatMap(({ place, severity }) => (place ? [{ start: place[0], end: place[1], severity }] : []));
    /** @type {Leaf[]} */
    const parts = [];
    let done = 0;
    for (const { start, end, severity } of marks.sort((a, b) => a.start - b.start)) {
      if (start < done) continue;
      parts.push(box.value.slice(done, start), html("mark", { class: severity }, box.value.slice(start, end)));
      done = end;
    }
    const numbers = box.value.split("\n").map((_, index) => index + 1).join("\n");
    behind.replaceChildren(html("div", { class: "numbers" }, numbers), html("div", { class: "text" }, parts, `${box.value.slice(done)}\n`));
    followScroll();
  };
  box.addEventListener("input", () => mark([]));
  box.addEventListener("scroll", followScroll);
  return { box, mark, set: (text) => { box.value = text; mark([]); } };
}

/** A message, with a button that selects its place in `own`. @param {Message} message @param {Editor} own @returns {HTMLElement} */
function messageCard({ severity, message, detail, file, line, column, place }, own) {
  const where = line && `${file ? `${file}:` : ""}${line}:${column}`;
  const select = () => {
    own.box.focus();
    if (place) own.box.setSelectionRange(...place);
  };
  return html("div", { class: `card message ${severity}` }, where ? button(where, select) : null, message, detail && html("pre", {}, detail));
}
