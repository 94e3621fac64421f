// The control for any option in the library's tables.

import { faultAt, idOf, input, row, select } from "../controls.js";
import { element } from "../dom.js";
import { changed, page } from "../store.js";
import { lengthText, storedLength, unit, withUnit } from "../units.js";
import { CHOICES, helpOf, labelOf } from "../words.js";

/** The choice that turns a list into a field. */
const OTHER = "other";

/** @type {Record<string, string | undefined>} */
const SUFFIXES = { SECONDS: "s", DEGREES: "°", "X,Y": "mm" };

/**
 * @typedef {object} OptionState
 * @property {string} key
 * @property {string[] | undefined} values
 * @property {string[] | undefined} [inherited] What holds while it has no values.
 * @property {string} [usual] Words for what holds otherwise, in place of those in the help.
 * @property {string} [label]
 * @property {(values: string[]) => unknown} commit
 */

/**
 * @param {Setting} setting
 * @param {OptionState} option
 */
export function optionRow(setting, option) {
  const { key, values, inherited, commit } = option;
  const help = helpOf(setting);
  const label = option.label ?? labelOf(setting.name);
  const isLength = setting.valueName === "LENGTH";
  const shown = (/** @type {string[]} */ texts) =>
    texts.map((text) => (isLength ? storedLength(text) : text)).join("; ");
  /** @type {import("../controls.js").Control} */
  const control = {
    key,
    label,
    help: help.text,
    value: shown(values ?? []),
    placeholder: inherited ? shown(inherited) : (option.usual ?? shortDefault(help.usual, isLength)),
    suffix: isLength ? unit() : SUFFIXES[setting.valueName ?? ""],
    commit: (text) =>
      commit((setting.repeats ? text.split(";") : [text]).map((part) => (isLength ? withUnit(part) : part))),
  };
  if (setting.valueName === null) {
    // Where the default depends on the drawing, neither state of a box could stand for it.
    const isThreeWay = option.usual !== undefined || help.usual !== "";
    if (!isThreeWay) return checkboxRow(control, (values ?? inherited)?.[0] === "true", inherited !== undefined);
    return row(
      control,
      select(control, [
        ["", option.usual ?? "Automatic"],
        ["true", "Yes"],
        ["false", "No"],
      ]),
    );
  }
  const choices = CHOICES[setting.name];
  if (!choices || page.folds.get(`${key}:${OTHER}`)) return row(control, input(control));
  return row(control, choiceList(control, choices, setting.valueName === "ANGLES"));
}

/**
 * @param {string} usual As the help words it.
 * @param {boolean} isLength
 */
function shortDefault(usual, isLength) {
  if (usual.startsWith("the machine's")) return "machine's";
  if (isLength && /^[\d.]+$/.test(usual)) return lengthText(Number(usual));
  return usual.length > "geometric:0.95".length || usual === "detected" ? "automatic" : usual;
}

/**
 * @param {import("../controls.js").Control} control
 * @param {[string, string][]} choices
 * @param {boolean} takesAnyText
 */
function choiceList(control, choices, takesAnyText) {
  const usual = control.placeholder ?? "";
  const same = choices.find(([value]) => value === usual);
  /** @type {[string, string][]} */
  const all = [["", same?.[1] ?? labelOf(usual || "automatic")], ...choices.filter((choice) => choice !== same)];
  if (takesAnyText) all.push([OTHER, "Other angles…"]);
  const commit = (/** @type {string} */ value) => {
    if (value !== OTHER) return control.commit(value);
    page.typed.delete(control.key);
    page.folds.set(`${control.key}:${OTHER}`, true);
    changed();
    requestAnimationFrame(() => document.getElementById(idOf(control.key))?.focus());
    return null;
  };
  return select({ ...control, value: control.value === usual ? "" : control.value, commit }, all);
}

/**
 * @param {import("../controls.js").Control} control
 * @param {boolean} checked
 * @param {boolean} overrides Whether off has to be said, rather than left unsaid.
 */
function checkboxRow({ key, label, help, commit }, checked, overrides) {
  const off = overrides ? "false" : "";
  const box = element("input", {
    type: "checkbox",
    id: idOf(key),
    checked,
    onchange: () => commit(checked ? off : "true"),
  });
  return element("div.check", { "data-key": key }, element("label", { title: help }, box, label), faultAt(key));
}
