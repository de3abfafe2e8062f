// Asks the server about each change, and shows the newest answer.

const [format, method, entry] = ["format", "method", "entry"].map((id) => /** @type {HTMLSelectElement} */ (byId(id)));
/** The key of the notation and the method in the tab's own storage. */
const SETTINGS = "lr play, settings";

/** @type {?Verdict} */
let verdict = null;
let chosenView = "Parse";
let pending = new AbortController();

/** Gives up the last question, so that its answer never arrives. */
async function ask() {
  pending.abort();
  const { signal } = (pending = new AbortController());
  const question = { grammar: grammar.box.value.toWellFormed(), input: input.box.value.toWellFormed(), isFile: isOfFile(work), format: format.value, method: method.value, entry: entry.value };
  ifStorageWorks(() => sessionStorage.setItem(SETTINGS, JSON.stringify([format.value, method.value])));
  byId("main").ariaBusy = "true";
  const answer = await fetchJson("answer", { method: "POST", body: JSON.stringify(question), signal }).catch((error) => error);
  if (signal.aborted) return;
  if (answer instanceof Error) showFailure(answer);
  else show(answer, question.input);
  byId("main").ariaBusy = "false";
}

/** While there is no report, the last one stays, dimmed. @param {boolean} isStale @param {Child} status */
function showStatus(isStale, status) {
  byId("report").classList.toggle("stale", isStale);
  byId("report").inert = isStale;
  byId("status").replaceChildren(html("span", { class: isStale ? "bad" : "" }, status));
}

/** That the server has stopped is said at the top of the page. @param {Error} failure */
function showFailure(failure) {
  byId("messages").replaceChildren();
  showStatus(true, failure instanceof Stopped ? "" : `There is no answer: ${failure.message}`);
}

/** @param {Answer} answer @param {string} text The input that it is about. */
function show(answer, text) {
  const name = [...format.options].find((option) => option.value && option.value === answer.format)?.text;
  const notes = (answer.report?.notes ?? []).map((message) => ({ severity: "note", message: `Note: ${message}` }));
  const isBlank = !grammar.box.value.trim();
  format.options[0].text = name && !format.value && !isBlank ? `automatic: ${name}` : "automatic";
  grammar.mark(answer.messages);
  input.mark(text.trim() ? eachError(answer.input?.errors ?? []) : []);
  byId("messages").replaceChildren(...(isBlank ? [] : [...answer.messages, ...notes]).map((message) => messageCard(message, grammar)));
  byId("report").hidden = isBlank;
  if (isBlank) return showStatus(false, "Type or paste a grammar, such as S -> a S b | ε.");
  if (!answer.report) return showStatus(true, "The grammar cannot be read.");
  load(answer.report);
  verdict = { ...answer.input, text };
  const chosen = entry.value;
  entry.replaceChildren(...(answer.entries ?? []).map((it) => new Option(it, it, false, it === chosen)));
  byId("entries").hidden = entry.length < 2;
  showStatus(false, summary());
  showView(chosenView);
}

/** @param {string} title @param {number} [position] The item to page to. */
function showView(title, position) {
  chosenView = title;
  tabs.forEach((tab) => fill(tab, { "aria-selected": String(tab.textContent === title), tabindex: tab.textContent === title ? 0 : -1 }, []));
  if (!verdict) return;
  shownOutline = null;
  const view = views[title](verdict, input);
  if (position !== undefined) view.reveal?.(position);
  byId("view").replaceChildren(view.element);
  const repair = /** @type {?SVGTextElement} */ (document.querySelector("#tree :is(.missing, .skipped)"));
  if (repair) byId("tree").scrollLeft = repair.getBBox().x + 100 - byId("tree").clientWidth;
}

const tabs = Object.keys(views).map((title) => fill(button(title, () => showView(title)), { role: "tab" }, []));
byId("tabs").append(...tabs);
byId("tabs").addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const next = step && tabs.at((Object.keys(views).indexOf(chosenView) + step) % tabs.length);
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.click();
});

// A link leads to a rule, a state or a row, which may be in another view.
byId("view").addEventListener("click", (event) => {
  const href = event.target instanceof Element ? event.target.closest("a")?.getAttribute("href") : null;
  const target = href && targetOf(href);
  if (!target) return;
  event.preventDefault();
  showView({ rules: "Rules", states: "States", table: "Table" }[target.pager], target.position);
  goTo(href);
});

// The caret in the input leads to its token in the outline.
for (const kind of ["click", "keyup"]) {
  input.box.addEventListener(kind, (event) => {
    const isMove = !(event instanceof KeyboardEvent) || /^(Arrow|Page|Home|End)/.test(event.key);
    if (isMove && verdict?.text === input.box.value) shownOutline?.reveal(input.box.selectionStart);
  });
}

/** @param {string} wanted */
async function changeWork(wanted) {
  byId("main").ariaBusy = "true";
  const earlier = choice;
  if (await choose(wanted)) {
    format.value = "";
    forgetPositions();
    Object.assign(outlineMemory, { folds: new Map(), scroll: 0, chosen: 0 });
  } else if (choice === wanted) {
    choice = earlier;
    showChoices();
  }
  ask();
}

resume().then(() => {
  [format.value, method.value] = JSON.parse(ifStorageWorks(() => sessionStorage.getItem(SETTINGS)) ?? '["", ""]');
  chooser.addEventListener("change", () => changeWork(chooser.value));
  byId("reload").addEventListener("click", () => changeWork("file"));
  for (const { box } of [grammar, input]) {
    box.addEventListener("input", saveWork);
    box.readOnly = false;
  }
  for (const control of [grammar.box, input.box, format, method, entry]) control.addEventListener("input", ask);
  ask();
  poll(ask);
});
