// Labelled controls. Each has a key, under which the store holds what was typed in it and why that was refused.

import { element, valueOf } from "./dom.js";
import { icon } from "./icons.js";
import { changed, page } from "./store.js";
import { sentence } from "./words.js";

/** @typedef {import("./icons.js").IconName} IconName */

/**
 * @typedef {object} Control
 * @property {string} key
 * @property {string} label
 * @property {string} value
 * @property {(text: string) => unknown} commit
 * @property {string} [placeholder]
 * @property {string} [suffix]
 * @property {string} [help]
 * @property {string} [list] The id of a list of suggestions.
 */

/** @param {string} key */
export const idOf = (key) => encodeURIComponent(key);

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {{icon?: IconName, style?: string} & Record<string, unknown>} more Any others are attributes.
 */
export function button(label, onclick, { icon: name, style, ...attributes } = {}) {
  return element("button", { type: "button", class: style, onclick, ...attributes }, name && icon(name), label);
}

/**
 * @param {IconName} name
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Record<string, unknown>} attributes
 */
export function iconButton(name, label, onclick, attributes = {}) {
  return element(
    "button.plain.square",
    { type: "button", "aria-label": label, title: label, onclick, ...attributes },
    icon(name),
  );
}

/** @param {Control} control */
function shared({ key, label, value, commit, help }) {
  const isRefused = page.faults.has(key);
  return {
    id: idOf(key),
    "aria-label": label,
    "aria-invalid": isRefused && "true",
    "aria-describedby": isRefused && idOf(`${key}:fault`),
    title: help,
    value: page.typed.get(key) ?? value,
    onchange: (/** @type {Event} */ event) => {
      page.typed.set(key, valueOf(event));
      commit(valueOf(event));
    },
  };
}

/** @param {Control} control */
export function input(control) {
  const { placeholder, suffix, list } = control;
  const field = element("input", {
    type: "text",
    autocomplete: "off",
    spellcheck: "false",
    placeholder,
    list,
    ...shared(control),
  });
  return element("span.input", {}, field, suffix && element("span.suffix", {}, suffix));
}

/**
 * @param {Control} control
 * @param {[string, string][]} choices Each value and its label. The present value is added if it is none of them.
 */
export function select(control, choices) {
  const isListed = choices.some(([value]) => value === control.value);
  const all = isListed ? choices : [...choices, [control.value, control.value]];
  const options = all.map(([value, label]) => element("option", { value }, label));
  return element("select", { ...shared(control), value: control.value }, options);
}

/**
 * A count with buttons beside it. The keyboard has the arrow keys for those.
 * @param {Control} control
 */
export function stepper(control) {
  const step = (/** @type {number} */ change) => {
    const present = Number(page.typed.get(control.key) ?? control.value);
    const text = String(Math.max(0, (Number.isInteger(present) ? present : 0) + change));
    page.typed.set(control.key, text);
    changed();
    control.commit(text);
  };
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    step(event.key === "ArrowUp" ? 1 : -1);
  };
  return element(
    "span.stepper",
    {},
    iconButton("subtract", "One fewer", () => step(-1), { tabindex: -1 }),
    element("input", { type: "text", autocomplete: "off", onkeydown, ...shared(control) }),
    iconButton("add", "One more", () => step(1), { tabindex: -1 }),
  );
}

/**
 * Buttons of which one is pressed.
 * @param {string} label
 * @param {[string, string][]} choices
 * @param {string} value
 * @param {(value: string) => unknown} choose
 */
export function segmented(label, choices, value, choose) {
  const buttons = choices.map(([own, text]) =>
    button(text, () => choose(own), { "aria-pressed": String(own === value) }),
  );
  return element("span.segmented", { role: "group", "aria-label": label }, buttons);
}

/**
 * Why what was asked at a control or place was refused, if it was.
 * @param {string} key
 */
export function faultAt(key) {
  // The library starts with the setting's name, and the label is beside it here.
  const message = page.faults.get(key)?.replace(/^(--)?[a-z-]+: /, "");
  return message !== undefined && element("p.fault", { id: idOf(`${key}:fault`), role: "alert" }, sentence(message));
}

/**
 * A control with its label to the left, and any fault below.
 * @param {Control} control
 * @param {Child} made
 */
export function row({ key, label, help }, made) {
  return element(
    "div.row",
    { "data-key": key },
    element("label", { for: idOf(key), title: help }, label),
    made,
    faultAt(key),
  );
}

/**
 * @param {string} key
 * @param {boolean} usually
 */
export const isOpen = (key, usually = false) => page.folds.get(key) ?? usually;

/**
 * The attributes of a button that opens and closes something.
 * @param {string} key
 * @param {boolean} usually
 */
export function toggling(key, usually = false) {
  const onclick = () => {
    page.folds.set(key, !isOpen(key, usually));
    changed();
  };
  return { type: "button", "aria-expanded": String(isOpen(key, usually)), onclick };
}

/**
 * @param {{key: string, title: string, badge?: Child, usually?: boolean}} head
 * @param {() => Child} content Made only while it is open.
 */
export function fold({ key, title, badge, usually = false }, content) {
  return element(
    "div.fold",
    { "data-key": key },
    element(
      "button.fold-head",
      toggling(key, usually),
      icon("chevron"),
      title,
      !!badge && element("span.badge", {}, badge),
    ),
    isOpen(key, usually) && element("div.fold-body", {}, content()),
  );
}

/**
 * @param {"fault" | "caution" | "note"} tone
 * @param {Child[]} children
 */
export function callout(tone, ...children) {
  const role = tone === "fault" && "alert";
  return element(
    "div.callout",
    { class: `is-${tone}`, role, "data-key": tone },
    icon(tone === "note" ? "info" : "warning"),
    children,
  );
}
