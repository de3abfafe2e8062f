// Asks the server about each change, and shows the newest answer.

/** How often the followed file is looked at, in milliseconds. */
const FILE_INTERVAL = 400;

const [grammar, input] = [editor("grammar"), editor("input")];
const [sample, format, method, entry] = ["sample", "format", "method", "entry"].map((id) => /** @type {HTMLSelectElement} */ (byId(id)));

/** The choices under "Sample", each as it was last edited. @type {{name: string, grammar: string, input: string, isFile?: boolean}[]} */
let samples = [];
/** @type {?Verdict} */
let verdict = null;
let chosenView = "Parse";
let pending = new AbortController();

/** @param {string} path @param {RequestInit} [options] @returns {Promise<any>} */
async function fetchJson(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Gives up the last question, so that its answer never arrives. */
async function ask() {
  pending.abort();
  const { signal } = (pending = new AbortController());
  const own = Object.assign(samples[sample.selectedIndex], { grammar: grammar.box.value, input: input.box.value });
  const body = JSON.stringify({ ...own, format: format.value, method: method.value, entry: entry.value });
  byId("main").ariaBusy = "true";
  /** @type {Answer} */
  const answer = await fetchJson("answer", { method: "POST", body, signal }).catch((error) => {
    const message = error instanceof TypeError ? "`lr play` has ended. Start it again, and open its new address." : error.message;
    return { format: "", messages: [{ severity: "error", message }] };
  });
  if (signal.aborted) return;
  show(answer);
  byId("main").ariaBusy = "false";
}

/** While the grammar is faulty, the last good report stays, dimmed. @param {Answer} answer */
function show(answer) {
  const name = [...format.options].find((option) => option.value && option.value === answer.format)?.text;
  const notes = (answer.report?.notes ?? []).map((message) => ({ severity: "note", message: `Note: ${message}` }));
  format.options[0].text = name && !format.value ? `automatic: ${name}` : "automatic";
  grammar.mark(answer.messages);
  input.mark(input.box.value.trim() ? (answer.input?.errors ?? []) : []);
  byId("messages").replaceChildren(...[...answer.messages, ...notes].map((message) => messageCard(message, grammar)));
  byId("report").classList.toggle("stale", !answer.report);
  byId("report").inert = !answer.report;
  if (!answer.report) return byId("status").replaceChildren(html("span", { class: "bad" }, "The grammar cannot be read."));
  load(answer.report);
  verdict = answer.input ?? {};
  const chosen = entry.value;
  entry.replaceChildren(...(answer.entries ?? []).map((it) => new Option(it, it, false, it === chosen)));
  byId("entries").hidden = entry.length < 2;
  byId("status").replaceChildren(html("span", {}, summary()));
  showView(chosenView);
}

/** @param {string} title @param {number} [position] The item to page to. */
function showView(title, position) {
  chosenView = title;
  tabs.forEach((tab) => fill(tab, { "aria-selected": String(tab.textContent === title), tabindex: tab.textContent === title ? 0 : -1 }, []));
  if (!verdict) return;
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

// A link leads to a rule or a state, which is in another view.
byId("view").addEventListener("click", (event) => {
  const href = event.target instanceof Element ? event.target.closest("a")?.getAttribute("href") : null;
  const [id, kind, number] = href?.match(/(rule|state)-(\d+)$/) ?? [];
  if (!id) return;
  event.preventDefault();
  if (kind === "rule") showView("Rules", liveRules.indexOf(Number(number)));
  else showView("States", Number(number));
  const target = document.getElementById(id);
  if (target) fill(target, { class: `${target.className} chosen`, tabindex: -1 }, []).focus();
});

function chooseSample() {
  const own = samples[sample.selectedIndex];
  grammar.set(own.grammar);
  input.set(own.input);
  format.value = "";
  byId("origin").textContent = own.isFile ? "follows the file; changes here are not saved" : "";
  ask();
}

/** @param {string} known The file's text when it was last looked at. */
async function followFile(known) {
  const { text = known, error } = await fetchJson("file").catch(() => ({ error: "`lr play` has ended" }));
  if (sample.selectedIndex === 0) byId("origin").textContent = error ?? "follows the file; changes here are not saved";
  if (text !== known) samples[0].grammar = text;
  if (text !== known && sample.selectedIndex === 0) {
    grammar.set(text);
    ask();
  }
  setTimeout(followFile, FILE_INTERVAL, text);
}

Promise.all([fetchJson("samples"), fetchJson("file")]).then(([all, file]) => {
  samples = file ? [{ name: file.name?.split(/[\\/]/).pop() ?? "The file", grammar: file.text ?? "", input: "", isFile: true }, ...all] : all;
  sample.append(...samples.map(({ name }) => new Option(name)));
  sample.addEventListener("change", chooseSample);
  for (const control of [grammar.box, input.box, format, method, entry]) control.addEventListener("input", ask);
  chooseSample();
  if (file) followFile(samples[0].grammar);
});
