// Lengths in the user's unit. The app reads what is typed; a bare number only has the unit put after it.

import { state } from "./store.js";

export const INCH = 25.4;

export const unit = () => (state.inches ? "in" : "mm");

/**
 * @param {number} value
 * @param {number} decimals At most.
 */
export const rounded = (value, decimals) => String(Number(value.toFixed(decimals)));

/** @param {number} millimetres For a field. */
export const lengthText = (millimetres) => (state.inches ? rounded(millimetres / INCH, 4) : rounded(millimetres, 3));

/** @param {number} millimetres For reading. */
export const shortLength = (millimetres) => (state.inches ? rounded(millimetres / INCH, 3) : rounded(millimetres, 1));

/** @param {Point} size */
export const sizeText = ([length, width]) => `${shortLength(length)} × ${shortLength(width)} ${unit()}`;

/** @param {number} millimetres Of a tool's path. */
export const pathLength = (millimetres) =>
  state.inches ? `${rounded(millimetres / INCH / 12, 1)} ft` : `${rounded(millimetres / 1000, 1)} m`;

/** @param {number} millimetres Of a roll. */
export function rollLengthText(millimetres) {
  return state.inches ? `${rounded(millimetres / INCH / 36, 2)} yd` : `${rounded(millimetres / 1000, 3)} m`;
}

/** @param {string} typed A length, such as `3`, `1 1/2` or `6mm`. */
export function withUnit(typed) {
  return state.inches && /^[-\d\s.,/¼-¾⅐-⅞]+$/.test(typed.trim()) ? `${typed.trim()}in` : typed;
}

/** @param {string} value A length as the job holds it. */
export function storedLength(value) {
  const millimetres = Object.hasOwn(state.job.lengths, value) ? state.job.lengths[value] : undefined;
  return millimetres === undefined ? value : lengthText(millimetres);
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** @param {number} share */
export const percent = (share) => `${(100 * share).toFixed(1)}%`;

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
