// Small pictures of parts, drawings and stock.

import { element } from "../dom.js";
import { boxOf, drawnShape, partShape, pathData, remembering, sizeOf } from "../shapes.js";

/** As many as base.css defines. */
export const PART_COLOURS = 8;

/** Of a drawing with more parts, a thumbnail shows no more than a blur. */
const MAX_PARTS_SHOWN = 300;

/**
 * @param {Box | null} box
 * @param {Child[]} paths
 */
function picture(box, ...paths) {
  const viewBox = box && [box.left, -box.top, ...sizeOf(box)].join(" ");
  return element(
    "svg.thumbnail",
    { viewBox, "aria-hidden": "true" },
    element("g", { transform: "scale(1 -1)" }, paths),
  );
}

/**
 * @param {PartView} part
 * @param {number} colour
 */
export function partThumbnail(part, colour) {
  const { box, bodyData, marksData } = partShape(part);
  return picture(
    box,
    element("path", { class: `part-${colour % PART_COLOURS}`, d: bodyData }),
    element("path.marks", { d: marksData }),
  );
}

const drawingData = remembering((/** @type {Reading} */ reading) => {
  const parts = drawnShape(reading).parts.slice(0, MAX_PARTS_SHOWN);
  return parts.map((part) => partShape(part).bodyData).join("");
});

/**
 * @param {Reading} reading
 * @param {Remark} [remark] Whose lines are lit.
 */
export function drawingThumbnail(reading, remark) {
  const lit = remark && element("path.lit", { d: pathData(remark.lines, false) });
  return picture(drawnShape(reading).box, element("path.drawn", { d: drawingData(reading) }), lit);
}

/** @param {StockView} stock One that is drawn. */
export function stockThumbnail({ rim, defects }) {
  const rims = rim ? [rim] : [];
  return picture(boxOf(rims), element("path.drawn", { d: pathData([...rims, ...defects], true) }));
}
