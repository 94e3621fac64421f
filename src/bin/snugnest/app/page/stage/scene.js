// Where each sheet lies on the stage, and which copy lies under a point.

import { partsOf } from "../job.js";
import { emptyBox, include, partShape, sizeOf, stockShape } from "../shapes.js";
import { page, state } from "../store.js";
import { camera, minus, plus, room } from "./camera.js";

/** In pixels when all is fitted: between sheets side by side, and above each for its label. */
const GAP = { across: 20, label: 40 };

/** A roll is shown this much longer than it is used, as a share of its width, so that a part can be put at its end. */
const ROLL_SPARE = 0.25;

/** @type {Tile[]} */
export let tiles = [];

/** In mm. It is kept while the user has zoomed in, so that an edit does not move the sheets about. */
let grid = { columns: 1, across: 0, down: 0 };

/**
 * @param {number} material
 * @param {number} sheet
 * @param {StockView} stock
 * @param {Sheet | null} figures
 * @returns {Tile}
 */
function tileOf(material, sheet, stock, figures) {
  const rollLength = (figures?.usedLength ?? 2 * stock.width) + ROLL_SPARE * stock.width;
  const box = stockShape(stock).box ?? { left: 0, bottom: 0, right: rollLength, top: stock.width };
  return { material, sheet, count: 1, stock, figures, box, origin: [0, 0] };
}

/** @param {number} material */
function tilesOf(material) {
  const [{ stock }, layout] = [state.job.materialJobs[material], state.layouts[material]];
  if (!layout?.sheets.length) return stock.map((kind) => tileOf(material, -1, kind, null));
  /** @type {Tile[]} */
  const shown = [];
  layout.sheets.forEach((sheet, index) => {
    const repeated = sheet.placements.length === 0 && shown.find((tile) => tile.figures?.pattern === sheet.pattern);
    if (repeated) repeated.count += 1;
    else shown.push(tileOf(material, index, stock[sheet.stock], sheet));
  });
  return shown;
}

export function arrangeTiles() {
  tiles = state.job.materialJobs.flatMap((_, material) => tilesOf(material));
  if (state.job.materialJobs.length === 0) tiles = state.job.stock.map(({ view }) => tileOf(-1, -1, view, null));
  const cell = [0, 1].map((axis) => tiles.reduce((most, tile) => Math.max(most, sizeOf(tile.box)[axis]), 0));
  if (camera.isFitting) grid = bestGrid(cell[0], cell[1]);
  let top = 0;
  for (let first = 0; first < tiles.length; first += grid.columns) {
    const row = tiles.slice(first, first + grid.columns);
    let left = 0;
    for (const tile of row) {
      tile.origin = [left - tile.box.left, top - tile.box.top];
      left += sizeOf(tile.box)[0] + grid.across;
    }
    top -= Math.max(...row.map((tile) => sizeOf(tile.box)[1])) + grid.down;
  }
}

/**
 * The number of columns that shows the sheets largest.
 * @param {number} width
 * @param {number} height
 */
function bestGrid(width, height) {
  const [across, down] = room();
  let best = { scale: 0, grid };
  for (let columns = 1; columns <= tiles.length; columns++) {
    const rows = Math.ceil(tiles.length / columns);
    // Among many sheets, the gaps give way.
    const gaps = [Math.min(GAP.across, across / columns / 8), Math.min(GAP.label, down / rows / 3)];
    const scale = Math.min(
      (across - (columns - 1) * gaps[0]) / (columns * width),
      (down - (rows - 1) * gaps[1]) / (rows * height),
    );
    if (scale > best.scale) best = { scale, grid: { columns, across: gaps[0] / scale, down: gaps[1] / scale } };
  }
  return best.grid;
}

/** In mm, above each sheet. */
export const labelRoom = () => (tiles.length > grid.columns ? grid.down : Infinity);

/** @param {Tile[]} shown */
export function extentOf(shown) {
  const extent = emptyBox();
  for (const { box, origin } of shown) {
    include(extent, plus(origin, [box.left, box.bottom]));
    include(extent, plus(origin, [box.right, box.top]));
  }
  return shown.length > 0 ? extent : { left: 0, bottom: 0, right: 1, top: 1 };
}

/** @param {{material: number, sheet: number}} slot */
export const tileAt = ({ material, sheet }) => tiles.find((tile) => tile.material === material && tile.sheet === sheet);

/**
 * @param {number | null} material None for any.
 * @param {Point} point On the stage.
 */
export function nearestTile(material, point) {
  const distance = (/** @type {Tile} */ { box, origin }) => {
    const [x, y] = minus(point, origin);
    return Math.hypot(Math.max(box.left - x, 0, x - box.right), Math.max(box.bottom - y, 0, y - box.top));
  };
  return tiles
    .filter((tile) => material === null || tile.material === material)
    .sort((one, other) => distance(one) - distance(other))[0];
}

/**
 * @param {Point} point
 * @param {number} degrees
 * @param {boolean} mirrored Before it is turned.
 * @returns {Point}
 */
export function turned([x, y], degrees, mirrored = false) {
  const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const across = mirrored ? -x : x;
  return [across * cosine - y * sine, across * sine + y * cosine];
}

/**
 * @param {number} material
 * @param {number} part
 */
export const shapeOf = (material, part) => partShape(partsOf(material)[part].view);

/**
 * @param {number} material
 * @param {Placement} placement
 * @returns {Pose} In the sheet's mm.
 */
export function poseOf(material, [part, x, y, rotation, mirrored]) {
  return { part, at: plus([x, y], turned(shapeOf(material, part).middle, rotation, mirrored)), rotation, mirrored };
}

/** @param {Slot} slot */
export const placementAt = ({ material, sheet, index }) => state.layouts[material]?.sheets[sheet]?.placements.at(index);

/** The selected copy, while the layout has it. */
export function selection() {
  const slot = page.selected;
  const [placement, tile] = slot ? [placementAt(slot), tileAt(slot)] : [];
  if (!slot || !tile || placement?.[0] !== slot.part) return null;
  return { slot, tile, pose: poseOf(slot.material, placement), isPinned: placement[5] };
}

const probe = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));

/**
 * Whether a point in a part's own mm lies on a path of it.
 * @param {Path2D} path
 * @param {Point} point
 */
export const covers = (path, [x, y]) => probe.isPointInPath(path, x, y, "evenodd");

/**
 * The copy under a point of the stage or, failing that, one whose hole is.
 * @param {Point} point
 * @returns {Slot | null}
 */
export function slotAt(point) {
  let round = null;
  for (const { material, sheet, origin, figures } of tiles) {
    for (const [index, [part, x, y, rotation, mirrored]] of (figures?.placements ?? []).entries()) {
      const shape = shapeOf(material, part);
      const own = turned(turned(minus(point, plus(origin, [x, y])), -rotation), 0, mirrored);
      if (Math.hypot(...minus(own, shape.middle)) > shape.radius) continue;
      if (covers(shape.body, own)) return { material, sheet, index, part };
      if (covers(shape.outline, own)) round = { material, sheet, index, part };
    }
  }
  return round;
}
