// The trade's words for the library's names. A name that is not listed here is shown with spaces for its dashes.

import { setup, state } from "./store.js";
import { shortLength } from "./units.js";

/** @type {Record<string, string | undefined>} */
const LABELS = {
  spacing: "Gap between parts",
  margin: "Gap to the edge",
  rotations: "Turning",
  mirror: "Parts may be flipped",
  time: "Search time",
  iterations: "Fixed amount of work",
  threads: "Processor cores",
  engine: "Search method",
  "tie-break": "Tie-break depth",
  corners: "Only into corners",
  "anneal-only": "Anneal from nothing",
  tolerance: "Curve tolerance",
  unit: "Drawn in",
  dpi: "Pixels per inch",
  join: "Close gaps up to",
  layer: "Only these layers",
  only: "Only these parts",
  skip: "Leave out these parts",
  "drop-frame": "Leave out the frame",
  size: "Sizes",
  "grain-rotations": "Turning on the grain",
  "split-shared": "Split along shared lines",
  garment: "Read as a garment",
  clip: "Take only what a clip shows",
  strict: "Refuse open questions",
  grain: "Grain direction",
  quality: "Lowest zone quality",
  "lead-in": "Lead-in",
  "lead-out": "Lead-out",
  "lead-style": "Lead shape",
  direction: "Cut direction",
  tabs: "Tabs per part",
  "common-line": "Cut shared edges once",
  feed: "Speed per minute",
  power: "Power or spindle speed",
  depth: "Cut depth",
  pen: "Plotter pens",
  "dxf-version": "DXF version",
  labels: "Write names on the parts",
  "sheet-outline": "Draw the stock's outline",
  remnant: "Also save the offcut",
  thickness: "Stock thickness",
  "pass-depth": "Depth per pass",
  ramp: "Ramp angle",
  hatch: "Engraving line gap",
  scribe: "Mark with the scribe",
  origin: "Zero point",
  park: "Park at",
  "cut-offcut": "Cut the offcut free",
  "hourly-rate": "Machine cost per hour",
  sheet: "Sheet",
  roll: "Roll",
};

/** @type {[string, string][]} */
const TURNS = [
  ["free", "Any angle"],
  ["90", "Quarter turns"],
  ["0,180", "Half turns"],
  ["0,180~3", "Half turns, ±3°"],
  ["none", "None"],
];

/** The values to choose from, each with its label. @type {Record<string, [string, string][] | undefined>} */
export const CHOICES = {
  rotations: TURNS,
  "grain-rotations": [
    ["0,180", "Either way"],
    ["0", "One way (nap)"],
    ["0,180~3", "Either way, ±3°"],
    ["90", "Also across"],
  ],
  engine: [
    ["auto", "Automatic"],
    ["anneal", "Annealing"],
  ],
  crystallisation: [
    ["on", "On"],
    ["off", "Off"],
  ],
  unit: [
    ["mm", "Millimetres"],
    ["cm", "Centimetres"],
    ["m", "Metres"],
    ["in", "Inches"],
    ["ft", "Feet"],
  ],
  "lead-style": [
    ["arc", "Arc"],
    ["line", "Line"],
  ],
  direction: [
    ["clockwise", "Clockwise"],
    ["counter-clockwise", "Counter-clockwise"],
  ],
  "dxf-version": [
    ["r2000", "R2000"],
    ["r12", "R12"],
  ],
  "corner-relief": [
    ["dogbone", "Dogbone"],
    ["t-bone", "T-bone"],
    ["none", "None"],
  ],
  origin: [
    ["lower-left", "Lower left"],
    ["lower-right", "Lower right"],
    ["upper-left", "Upper left"],
    ["upper-right", "Upper right"],
    ["centre", "Centre"],
  ],
};

/** @type {Record<string, string | undefined>} */
const MACHINES = {
  "grbl-laser": "Laser (GRBL)",
  "grbl-router": "Router (GRBL)",
  linuxcnc: "Router (LinuxCNC)",
  plasma: "Plasma (QtPlasmaC)",
  marlin: "Laser (Marlin)",
  mach3: "Router (Mach3)",
};

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} name */
export const labelOf = (name) => LABELS[name] ?? capitalised(name.replaceAll("-", " "));

/** @param {string} name Of a built-in profile. */
export const machineLabel = (name) => MACHINES[name] ?? labelOf(name);

/** @type {Record<string, number[]>} */
const COLOURS = {
  Black: [0, 0, 0],
  Grey: [140, 140, 140],
  White: [255, 255, 255],
  Red: [240, 0, 0],
  Orange: [255, 140, 0],
  Yellow: [255, 255, 0],
  Green: [0, 180, 0],
  Cyan: [0, 240, 240],
  Blue: [0, 30, 230],
  Purple: [128, 0, 150],
  Magenta: [255, 0, 255],
  Brown: [120, 70, 25],
};

/** @param {string} colour As `#rrggbb`. A swatch alone would not do for everyone. */
export function colourName(colour) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const distance = (/** @type {string} */ name) =>
    Math.hypot(...COLOURS[name].map((value, at) => value - channels[at]));
  return Object.keys(COLOURS).sort((one, other) => distance(one) - distance(other))[0];
}

/** @param {string} path */
export const fileName = (path) => path.slice(path.lastIndexOf("/") + 1);

/**
 * A message of the library, with controls named in place of flags, and with inches beside its mm if those are in use.
 * @param {string} message
 */
export function plain(message) {
  const settings = [...setup.nesting, ...setup.reading, ...setup.writing];
  const named = message.replace(
    /(?<![\w-])--([a-z][a-z-]*)( \d+(?:\.\d+)?(?![\w/]|\.\d))?/g,
    (flag, name, number = "") => {
      const setting = settings.find((known) => known.name === name);
      if (!setting && !Object.hasOwn(LABELS, name)) return flag;
      // A flag's bare length is mm, which a field's need not be.
      return `“${labelOf(name)}”${number}${number && setting?.valueName === "LENGTH" ? " mm" : ""}`;
    },
  );
  if (!state.inches) return named;
  return named.replace(/(?:(\d+(?:\.\d+)?) [x×] )?(\d+(?:\.\d+)?) mm(?![\w²/])/g, (text, length, width) => {
    const sides = length === undefined ? [width] : [length, width];
    return `${text} (${sides.map((side) => shortLength(Number(side))).join(" × ")} in)`;
  });
}

/** @param {string} message */
export function sentence(message) {
  const text = plain(message);
  // A name from the user's files keeps its case.
  const startsWithWord = /^[a-z]+ /.test(text);
  return `${startsWithWord ? capitalised(text) : text}${/[.?!]$/.test(text) ? "" : "."}`;
}

/** @param {Violation} violation Its place is marked on the sheet, and needs no words. */
export function violationText({ message }) {
  return message
    .replace(/^sheet \d+: /, "")
    .replace(/ \(placement \d+\)/g, "")
    .replace(/, at \([^()]*\)$/, "");
}

/**
 * A setting's help, and its default, which the help ends with.
 * @param {Setting} setting
 */
export function helpOf({ help }) {
  const [, text, usual = ""] = /^(.*?)(?: \[default: (.*)\])?$/s.exec(help) ?? ["", help];
  return { text: plain(text).replace("; repeats", "; part several with semicolons"), usual };
}

/**
 * What a choice of a doubt does.
 * @param {string[]} choice Command-line arguments.
 */
export function choiceLabel(choice) {
  /** @type {Set<string>} */
  const steps = new Set();
  choice.forEach((argument, index) => {
    if (!argument.startsWith("--")) return;
    const next = choice[index + 1]?.startsWith("--") ? undefined : choice[index + 1];
    const [name, value = next] = argument.slice(2).split("=");
    steps.add(stepLabel(name, value, steps.size > 0));
  });
  return [...steps].join(", ") || "Leave it so";
}

/**
 * @param {string} name
 * @param {string | undefined} value
 * @param {boolean} isLater
 */
function stepLabel(name, value, isLater) {
  const isOff = value === "false";
  switch (name) {
    case "cut":
    case "mark":
    case "perforate":
      return isLater ? `${name} the rest` : capitalised(name);
    case "ignore":
      return isLater ? "ignore the outline" : "Ignore";
    case "unit":
      return CHOICES.unit?.find(([known]) => known === value)?.[1] ?? `${value}`;
    case "dpi":
      return `${value} pixels per inch`;
    case "join":
      return `Close gaps up to ${value} mm`;
    case "drop-frame":
      return isOff ? "It is a part" : "It is a frame";
    case "split-shared":
      if (isOff) return isLater ? "keep it whole" : "Keep it whole";
      return isLater ? "split into parts" : "Split into parts";
    case "garment":
      return isOff ? "It is no garment" : "It is a garment";
    case "clip":
      return isOff ? "Take all the lines" : "Take what is seen";
    default:
      return isOff ? `${labelOf(name)}: no` : `${labelOf(name)} ${value ?? ""}`.trim();
  }
}
