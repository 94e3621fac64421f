// Questions about the job and its layouts that several parts of the page ask.

import { remembering } from "./shapes.js";
import { state } from "./store.js";
import { sizeText } from "./units.js";
import { fileName } from "./words.js";

/**
 * An entry of a record whose keys are the user's, and so may be `constructor`.
 * @param {Record<string, Options | undefined>} record
 * @param {string} key
 * @returns {Options}
 */
export const optionsAt = (record, key) => (Object.hasOwn(record, key) && record[key]) || {};

/** For each material, the shape of each part, and the number that picks its colour. */
const partTables = remembering((/** @type {Job} */ job) => {
  /** @type {Map<number, {reading: Reading, first: number}>} */
  const lines = new Map();
  let first = 0;
  for (const { id, reading } of job.lines) {
    lines.set(id, { reading, first });
    first += reading.parts.length;
  }
  const materials = job.materialJobs.map(({ parts }) =>
    parts.map((part) => {
      const line = /** @type {{reading: Reading, first: number}} */ (lines.get(part.line));
      return { ...part, view: line.reading.parts[part.index], colour: line.first + part.index };
    }),
  );
  return { lines, materials };
});

/** @param {number} material */
export const partsOf = (material) => partTables(state.job).materials[material];

/** @param {PartLine} line The number that picks the colour of its first part. */
export const firstColourOf = (line) => partTables(state.job).lines.get(line.id)?.first ?? 0;

/** @param {PartLine} line */
export function titleOf({ source, options }) {
  if (source.kind === "file") return options.name?.[0] ?? fileName(source.file);
  return options.name?.[0] ?? sizeText([source.length, source.width]);
}

/**
 * The placements of a sheet, or of the earlier one that it repeats.
 * @param {Layout} layout
 * @param {Sheet} sheet
 */
export function placementsOf(layout, sheet) {
  if (sheet.placements.length > 0) return sheet.placements;
  return layout.sheets.find((other) => other.pattern === sheet.pattern)?.placements ?? [];
}

/** The figures of all materials, and the copies that their layouts lack. */
export const totals = () => totalsOf(state.layouts);

const totalsOf = remembering((/** @type {(Layout | null)[]} */ layouts) => {
  const sums = { wanted: 0, placed: 0, sheets: 0, rollLength: 0, partArea: 0, stockArea: 0, violations: 0 };
  /** @type {{material: number, part: number, count: number, reason: string | undefined}[]} */
  const unplaced = [];
  layouts.forEach((layout, material) => {
    const { parts, stock } = state.job.materialJobs[material];
    const missing = parts.map((part) => part.quantity);
    for (const count of missing) sums.wanted += count;
    if (!layout) return;
    sums.violations += layout.violations.length;
    for (const sheet of layout.sheets) {
      let area = 0;
      for (const [part] of placementsOf(layout, sheet)) {
        area += parts[part].area;
        if (parts[part].fills) sums.wanted += 1;
        else missing[part] -= 1;
        sums.placed += 1;
      }
      sums.partArea += area;
      sums.stockArea += sheet.utilisation > 0 ? area / sheet.utilisation : 0;
      if (stock[sheet.stock].length === null) sums.rollLength += sheet.usedLength;
      else sums.sheets += 1;
    }
    missing.forEach((count, part) => {
      if (count > 0) unplaced.push({ material, part, count, reason: layout.reasons[part] });
    });
  });
  return { ...sums, unplaced };
});

export const hasLayout = () => state.layouts.some((layout) => layout !== null);

export const isSearching = () => state.progress !== null;

/** Why nothing can be downloaded, if that is so. */
export function obstacle() {
  if (isSearching()) return "Stop the search, or let it end.";
  if (state.job.materialJobs.some((job) => job.fault)) return "The job cannot be nested as it is.";
  if (state.layouts.length === 0 || state.layouts.includes(null)) return "Nest the parts first.";
  if (totals().violations > 0)
    return "The layout breaks the rules. Nest again, or move the parts that are hatched in red.";
  if (totals().placed === 0) return "No part is placed.";
  return null;
}

export const openQuestions = () => state.job.lines.reduce((sum, line) => sum + line.reading.doubts.length, 0);
