// What a user does in the report of `id+id*id`. It is appended to the page, and leaves its verdict in the title.

/** @param {string} selector @returns {HTMLElement} */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @param {boolean} holds @param {string} what */
function check(holds, what) {
  if (!holds) throw new Error(`it is not so that ${what}`);
}

/** @param {string} key @param {number} times */
function press(key, times) {
  while (times--) document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

addEventListener("load", async () => {
  const arrived = new Promise((resolve) => addEventListener("hashchange", resolve));
  find('#rule-1 a[href="#state-5"]').click();
  await arrived;
  check(find(".chosen").id === "state-5", "a rule links to its state");

  const isCellShown = () => {
    const [cell, table] = [find("#parse td.current"), find("#parse .table")].map((it) => it.getBoundingClientRect());
    return table.left <= cell.left && cell.right <= table.right && table.top <= cell.top && cell.bottom <= table.bottom;
  };
  document.head.appendChild(document.createElement("style")).textContent = "#parse .table { min-width: 0; width: 10rem; height: 6rem }";
  press("ArrowRight", 1);
  check(isCellShown(), "the stepper scrolls to its cell");
  check(find("#action").innerText.includes("F → id"), "the second step reduces by F → id");
  press("ArrowRight", 12);
  check(find("#action").innerText.includes("accept"), "the parse ends by accepting");
  check(document.querySelectorAll("#parse svg.tree .terminal").length === 5, "the tree has five leaves");

  const box = /** @type {HTMLInputElement} */ (find("#search"));
  box.value = "*";
  box.dispatchEvent(new Event("input"));
  check(find("#results a").innerText.startsWith("T"), "a search for * finds T");
  document.title = "all is well";
});
