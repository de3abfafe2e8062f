// Keeps what is typed.
//
// The server saves each change as a draft. Until it has, the change is in the browser's own storage. So what was
// typed just before a reload, or while the server was stopped, is saved by the next page.

/**
 * Without a `revision`, a draft has not been saved yet, and its `name` is only a wish. Without a `grammar`, it has
 * that of the followed file.
 * @typedef {{name: string, revision?: string, grammar: ?string, input: string}} Draft
 */

const UNSAVED = "lr play, unsaved: ";

/** The drafts with changes that the server lacks, each with its key in the browser's storage. @type {Map<Draft, string>} */
const unsaved = new Map();
/** The drafts that are on their way to the server. @type {Set<Draft>} */
const sending = new Set();
/** Whether the last change is neither with the server nor in the browser's storage. */
let isAtRisk = false;

/** A browser may have its storage switched off, or full. @template T @param {() => T} use @returns {T | undefined} */
function ifStorageWorks(use) {
  try {
    return use();
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    return undefined;
  }
}

/** Takes note of a change to `draft`, for `saveDrafts`. @param {Draft} draft */
function keep(draft) {
  const key = unsaved.get(draft) ?? UNSAVED + crypto.randomUUID();
  unsaved.set(draft, key);
  isAtRisk = !ifStorageWorks(() => {
    localStorage.setItem(key, JSON.stringify(draft));
    return true;
  });
}

/** Takes over what earlier pages could not save. @returns {Draft[]} */
function adoptUnsaved() {
  const entries = ifStorageWorks(() => Object.entries(localStorage).filter(([key]) => key.startsWith(UNSAVED))) ?? [];
  for (const [key, text] of entries) unsaved.set(JSON.parse(text), key);
  return [...unsaved.keys()];
}

/** Sends `draft` until the server has its latest text. @param {Draft} draft */
async function send(draft) {
  for (let key; (key = unsaved.get(draft)); ) {
    const sent = { ...draft };
    Object.assign(draft, await fetchJson(`drafts/${sent.name}`, { method: "PUT", body: JSON.stringify(sent) }));
    if (sent.grammar !== draft.grammar || sent.input !== draft.input) {
      keep(draft);
    } else {
      unsaved.delete(draft);
      ifStorageWorks(() => localStorage.removeItem(key));
    }
  }
}

/** Saves all that is unsaved, and says in the page if that fails. */
async function saveDrafts() {
  for (const draft of unsaved.keys()) {
    if (sending.has(draft)) continue;
    sending.add(draft);
    const failure = await send(draft).catch((error) => (error instanceof Stopped ? "" : `The draft is not saved: ${error.message}`));
    sending.delete(draft);
    byId("unsaved").textContent = failure ?? "";
  }
}

addEventListener("beforeunload", (event) => {
  if (isAtRisk && unsaved.size) event.preventDefault();
});
