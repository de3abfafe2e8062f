// What is in the two boxes: a sample, a draft or the followed file.
//
// A sample never changes. To type in one makes a draft of it, which is then listed beside it.

/** How often the server is asked for the followed file, in milliseconds. This also tells when it has stopped. */
const POLL_INTERVAL = 400;
/** The key of the choice in the tab's own storage, which lasts over a reload. */
const CHOICE = "lr play, choice";

const [grammar, input] = [editor("grammar"), editor("input")];
const chooser = /** @type {HTMLSelectElement} */ (byId("sample"));

/** @type {{name: string, grammar: string, input: string}[]} */
let samples = [];
/** The latest first. @type {{name: string, hasGrammar: boolean}[]} */
let drafts = [];
/** The followed file. The names of its drafts begin with `draft`. @type {?{name: string, draft: string, text?: string, error?: string}} */
let file = null;
/** @type {Draft} */
let work = { name: "", grammar: "", input: "" };
/** What `work` was opened as: "file", "sample/N" or "draft/NAME". */
let choice = "";

/** @param {{name: string}} draft @returns {boolean} */
function isOfFile({ name }) {
  return file !== null && name.startsWith(file.draft);
}

/** Shows what can be chosen, and what is. */
function showChoices() {
  if (work.revision && work.grammar !== null) choice = `draft/${work.name}`;
  if (work.revision && !drafts.some(({ name, hasGrammar }) => name === work.name && hasGrammar === (work.grammar !== null))) {
    drafts = [{ name: work.name, hasGrammar: work.grammar !== null }, ...drafts.filter(({ name }) => name !== work.name)];
  }
  const listed = drafts.filter((draft) => draft.hasGrammar || (isOfFile(draft) && draft !== drafts.find(isOfFile)));
  /** @type {[string, [string, string][]][]} */
  const groups = [
    ["File", file ? [[file.name, "file"]] : []],
    ["Samples", samples.map(({ name }, index) => [name, `sample/${index}`])],
    ["Drafts", listed.map(({ name }) => [name, `draft/${name}`])],
  ];
  const options = groups.filter(([, own]) => own.length).map(([label, own]) => html("optgroup", { label }, own.map(([text, value]) => new Option(text, value))));
  if (chooser.textContent !== options.map((group) => group.textContent).join("")) chooser.replaceChildren(...options);
  if (chooser.value !== choice) chooser.value = choice;
  ifStorageWorks(() => sessionStorage.setItem(CHOICE, choice));

  const isEdited = isOfFile(work) && work.grammar !== null && work.grammar !== file?.text;
  byId("edited").hidden = !isEdited;
  byId("origin").textContent = isOfFile(work) ? (file?.error ?? (isEdited ? "" : "follows the file, and never writes it")) : "";
}

/** @param {string} wanted @returns {Promise<?Draft>} */
async function draftFor(wanted) {
  const [kind, key] = wanted.split("/");
  const open = async (/** @type {string} */ name) => [work, ...unsaved.keys()].find((it) => it.revision && it.name === name) ?? fetchJson(`drafts/${name}`);
  if (kind === "draft") return open(key);
  if (kind === "sample") return samples[Number(key)] && { ...samples[Number(key)], name: samples[Number(key)].name.toLowerCase().replace(/\W+/g, "-").replace(/-$/, "") };
  if (!file) return null;
  // The file goes on with the input that it last had.
  const latest = drafts.find(isOfFile);
  const last = isOfFile(work) ? work : latest && (await open(latest.name));
  return last?.grammar === null ? last : { name: file.draft, grammar: null, input: last?.input ?? "" };
}

/** Puts `wanted` in the boxes. @param {string} wanted @returns {Promise<boolean>} Whether it is there to be had. */
async function choose(wanted) {
  choice = wanted;
  const draft = await draftFor(wanted).catch(() => null);
  if (!draft || choice !== wanted || (draft.grammar === null && !isOfFile(draft))) return false;
  work = draft;
  grammar.set(work.grammar ?? file?.text ?? "");
  input.set(work.input);
  showChoices();
  return true;
}

/** Saves what has just been typed. */
async function saveWork() {
  work.grammar = isOfFile(work) && grammar.box.value === file?.text ? null : grammar.box.value.toWellFormed();
  work.input = input.box.value.toWellFormed();
  if (work.grammar === null) choice = "file";
  keep(work);
  await saveDrafts();
  showChoices();
}

/** The file's text takes the place of the page's only if that has not been edited. @param {() => void} onChange */
async function poll(onChange) {
  const known = file?.text;
  const now = await fetchJson("file").catch(() => undefined);
  if (now) file = { ...now, text: now.text ?? known };
  if (file?.text !== known && work.grammar === null) {
    grammar.set(file?.text ?? "");
    onChange();
  }
  if (now !== undefined && unsaved.size) await saveDrafts();
  if (file) showChoices();
  setTimeout(poll, POLL_INTERVAL, onChange);
}

/** Goes on where the last page left off. */
async function resume() {
  const adopted = adoptUnsaved();
  await saveDrafts();
  [samples, drafts, file] = await Promise.all([fetchJson("samples"), fetchJson("drafts").catch(() => []), fetchJson("file")]);
  const choiceOf = (/** @type {{name: string} | undefined} */ draft) => draft && `draft/${draft.name}`;
  const latest = drafts.find((draft) => (file ? isOfFile(draft) : draft.hasGrammar));
  const remembered = ifStorageWorks(() => sessionStorage.getItem(CHOICE));
  // A tab that was last used for something else does not hide the file.
  const fits = !file || remembered === "file" || isOfFile({ name: remembered?.slice("draft/".length) ?? "" }) || performance.getEntriesByType("navigation").some((it) => "type" in it && it.type !== "navigate");
  const wishes = [choiceOf(adopted.findLast((draft) => draft.grammar !== null && (!file || isOfFile(draft)))), fits && remembered, latest?.hasGrammar && choiceOf(latest), "file", "sample/0"];
  for (const wish of wishes) if (wish && (await choose(wish))) return;
}
