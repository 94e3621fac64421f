// What the page knows: the server's state, and the little that is the page's own.

/** Filled in before anything is drawn. */
export const setup = /** @type {Setup} */ ({});
export const state = /** @type {State} */ ({ revision: 0 });

export const page = {
  /** @type {"drawing" | "layout" | "cut"} */
  view: "layout",
  /** The line whose drawing is shown. @type {number | null} */
  line: null,
  /** The question or note whose lines alone are lit. @type {Remark | null} */
  lit: null,
  /** @type {Slot | null} */
  selected: null,
  /** The material whose settings are shown; none for those of all. @type {string | null} */
  material: null,
  /** The folds that the user has opened or closed. @type {Map<string, boolean>} */
  folds: new Map(),
  /** @type {"download" | "keys" | null} */
  menu: null,
  /** By control: what was typed and is not yet, or could not be, in force. @type {Map<string, string>} */
  typed: new Map(),
  /** By control or place: why something was refused. @type {Map<string, string>} */
  faults: new Map(),
  /** About files that were opened. @type {{text: string, isFault: boolean}[]} */
  notices: [],
  /** Of the present layout, once the server has planned its cuts. @type {Review | null} */
  review: null,
  /** What is under way, if it may take a while. */
  activity: "",
  isOffline: false,
};

/** @typedef {"all" | "stage" | "progress"} Scope */

/** @type {Set<Scope>} */
const pending = new Set();
/** @type {((scopes: Set<Scope>) => void)[]} */
const listeners = [];

/** @param {(scopes: Set<Scope>) => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/**
 * Has the page drawn again, once for all the changes of this turn. A narrow scope leaves the processor to the search.
 * @param {Scope} scope
 */
export function changed(scope = "all") {
  if (pending.size === 0) queueMicrotask(tellListeners);
  pending.add(scope);
}

function tellListeners() {
  const scopes = new Set(pending);
  pending.clear();
  for (const listener of listeners) listener(scopes);
}

/** @param {typeof page.view} view */
export function showView(view) {
  page.view = view;
  changed();
}

/** @param {number} line */
export function showDrawing(line) {
  page.line = line;
  showView("drawing");
}
