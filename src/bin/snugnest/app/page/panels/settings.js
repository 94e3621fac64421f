// The right panel: spacing and machine first, and every other setting of the library in a fold.

import { prefer } from "../commands.js";
import { fold, iconButton, row, segmented, select } from "../controls.js";
import { element } from "../dom.js";
import { chooseMachine } from "../files.js";
import { optionsAt } from "../job.js";
import { edit } from "../server.js";
import { changed, page, setup, state } from "../store.js";
import { unit } from "../units.js";
import { fileName, machineLabel } from "../words.js";
import { optionRow } from "./option-row.js";

const LAYOUT = ["spacing", "margin", "rotations", "grain-rotations", "mirror", "time"];
const MACHINE = ["machine", "kerf"];

/** A setting of writing that is in none of these is under "More for the machine". @type {[string, string[]][]} */
const WRITING_FOLDS = [
  ["Speed and depth", ["feed", "power", "mark-power", "passes", "thickness", "depth", "pass-depth", "ramp"]],
  [
    "Leads and tabs",
    ["lead-in", "lead-out", "lead-style", "direction", "tabs", "tab-width", "common-line", "corner-relief"],
  ],
  ["Files and costs", ["dxf-version", "labels", "label-height", "sheet-outline", "remnant", "pen", "hourly-rate"]],
];

/** The choice among machines that opens a profile. */
const LOAD = "load";

export const isDark = () =>
  (state.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "")) === "dark";

/** The material whose settings are shown, while the job has it. */
const material = () =>
  page.material !== null && state.job.materialNames.includes(page.material) ? page.material : null;

function ownSettings() {
  const name = material();
  return name === null ? state.job.settings : optionsAt(state.job.materials, name);
}

export function settingsPanel() {
  const all = [...setup.nesting, ...setup.reading, ...setup.writing];
  const named = (/** @type {string[]} */ names) =>
    names.flatMap((name) => all.filter((setting) => setting.name === name));
  const placed = [...LAYOUT, ...MACHINE, ...WRITING_FOLDS.flatMap(([, names]) => names)];
  const others = (/** @type {Setting[]} */ settings) => settings.filter((setting) => !placed.includes(setting.name));
  const hasGarments = state.job.lines.some((line) => line.reading.parts.some((part) => part.grain !== null));
  const isRelevant = (/** @type {Setting} */ { name }) =>
    name !== "grain-rotations" || hasGarments || name in ownSettings();
  // How a drawing is read is set on that drawing. A job file may have set it for all.
  const ofAllDrawings = others(setup.reading).filter(({ name }) => name === "tolerance" || name in ownSettings());
  return [
    element(
      "div.panel-head",
      {},
      element("h2", { id: "settings-heading" }, "Settings"),
      segmented(
        "Unit",
        [
          ["mm", "mm"],
          ["in", "inch"],
        ],
        unit(),
        (chosen) => prefer({ inches: chosen === "in" }),
      ),
      iconButton(isDark() ? "sun" : "moon", isDark() ? "Light theme" : "Dark theme", () =>
        prefer({ theme: isDark() ? "light" : "dark" }),
      ),
    ),
    element(
      "div.panel-body",
      {},
      state.job.materialNames.length > 0 && element("div.group", { "data-key": "scope" }, scopeRow()),
      element("div.group", {}, element("h3", {}, "Layout"), named(LAYOUT).filter(isRelevant).map(settingRow)),
      element("div.group", {}, element("h3", {}, "Cutting"), named(MACHINE).map(settingRow)),
      WRITING_FOLDS.map(([title, names]) => settingsFold(title, named(names))),
      settingsFold("More for the machine", others(setup.writing)),
      settingsFold("Search and precision", [...others(setup.nesting), ...ofAllDrawings]),
    ),
  ];
}

function scopeRow() {
  const commit = (/** @type {string} */ name) => {
    page.material = name || null;
    page.typed.delete("scope");
    changed();
  };
  const control = { key: "scope", label: "Settings for", value: material() ?? "", commit };
  const choices = state.job.materialNames.map((name) => {
    const count = Object.keys(optionsAt(state.job.materials, name)).length;
    return /** @type {[string, string]} */ ([name, count > 0 ? `${name} (${count} of its own)` : name]);
  });
  return row(control, select(control, [["", "All materials"], ...choices]));
}

/**
 * @param {string} title
 * @param {Setting[]} settings
 */
function settingsFold(title, settings) {
  const count = settings.filter(({ name }) => name in ownSettings()).length;
  return (
    settings.length > 0 &&
    fold({ key: title, title, badge: count > 0 && `${count} set` }, () => settings.map(settingRow))
  );
}

/** @param {Setting} setting */
function settingRow(setting) {
  const { name } = setting;
  const key = `setting:${material() ?? ""}:${name}`;
  const commit = (/** @type {string[]} */ values) => edit(key, { kind: "setting", material: material(), name, values });
  const inherited = material() === null ? undefined : state.job.settings[name];
  if (name === "machine")
    return machineRow(key, (ownSettings().machine ?? inherited)?.[0] ?? setup.machines[0], commit);
  return optionRow(setting, { key, values: ownSettings()[name], inherited, commit });
}

/**
 * @param {string} key
 * @param {string} machine A built-in name, or a file of the job.
 * @param {(values: string[]) => unknown} commit
 */
function machineRow(key, machine, commit) {
  const choose = (/** @type {string} */ value) => {
    if (value !== LOAD) return commit([value]);
    page.typed.delete(key);
    changed();
    return chooseMachine(key, material());
  };
  const control = { key, label: "Machine", value: fileName(machine), commit: choose };
  /** @type {[string, string][]} */
  const choices = setup.machines.map((name) => [name, machineLabel(name)]);
  for (const name of state.ownMachines) choices.push([name, name.replace(/\.toml$/, "")]);
  return row(control, select(control, [...choices, [LOAD, "Load a profile…"]]));
}
