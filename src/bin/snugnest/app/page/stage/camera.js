// From the stage's mm, with y up, to the canvas's pixels.

import { middleOf, sizeOf } from "../shapes.js";

/** In pixels: room for labels above, dimensions at the sides and the floating bar below. */
export const PADDING = { side: 28, top: 44, bottom: 68 };

/** Pixels per mm, from a 100 m roll in one view to a tenth of a mm across 20 pixels. */
const SCALES = { least: 0.005, most: 200 };

export const camera = {
  width: 0,
  height: 0,
  /** Pixels per mm. */
  scale: 1,
  /** The pixel at which the stage's origin lies. */
  x: 0,
  y: 0,
  /** Whether it follows what is shown, as it does until the user pans or zooms. */
  isFitting: true,
};

/** @returns {Point} The pixels that fitting fills. */
export const room = () => [
  Math.max(1, camera.width - 2 * PADDING.side),
  Math.max(1, camera.height - PADDING.top - PADDING.bottom),
];

/** @param {number} scale */
const limited = (scale) => Math.min(SCALES.most, Math.max(SCALES.least, scale));

/** @param {Box} box */
export function fit(box) {
  const [[width, height], [across, down], [x, y]] = [sizeOf(box), room(), middleOf(box)];
  camera.scale = limited(Math.min(across / width, down / height));
  camera.x = camera.width / 2 - x * camera.scale;
  camera.y = PADDING.top + down / 2 + y * camera.scale;
}

/**
 * @param {number} factor
 * @param {Point} pixel The one that stays in place.
 */
export function zoom(factor, [x, y] = [camera.width / 2, camera.height / 2]) {
  const change = limited(camera.scale * factor) / camera.scale;
  camera.scale *= change;
  pan([(camera.x - x) * (change - 1), (camera.y - y) * (change - 1)]);
}

/** @param {Point} pixels */
export function pan([x, y]) {
  camera.x += x;
  camera.y += y;
  camera.isFitting = false;
}

/** @type {(point: Point) => Point} */
export const toPixel = ([x, y]) => [camera.x + x * camera.scale, camera.y - y * camera.scale];

/** @type {(pixel: Point) => Point} */
export const toStage = ([x, y]) => [(x - camera.x) / camera.scale, (camera.y - y) / camera.scale];

/** @type {(one: Point, other: Point) => Point} */
export const plus = (one, other) => [one[0] + other[0], one[1] + other[1]];

/** @type {(one: Point, other: Point) => Point} */
export const minus = (one, other) => [one[0] - other[0], one[1] - other[1]];

/**
 * Whether anything within `radius` mm of a point may be seen.
 * @param {Point} point
 * @param {number} radius
 */
export function isInSight(point, radius) {
  const [[x, y], reach] = [toPixel(point), radius * camera.scale];
  return x > -reach && y > -reach && x < camera.width + reach && y < camera.height + reach;
}
