// One drawing as it will be cut, with its size, and the lines of its questions lit.

import { iconButton } from "../controls.js";
import { element } from "../dom.js";
import { firstColourOf, titleOf } from "../job.js";
import { shownLine } from "../panels/parts.js";
import { edit } from "../server.js";
import { drawnShape, pathData, sizeOf } from "../shapes.js";
import { page } from "../store.js";
import { shortLength, unit } from "../units.js";
import { plain } from "../words.js";
import { toPixel } from "./camera.js";
import { colours, disc, inMillimetres, inPixels, paintPart, partColour, stroke, write } from "./paint.js";

/** Room round the drawing for its dimensions, as a share of its longer side. */
const BORDER = 0.09;

/** In pixels, from the drawing to its dimension lines. */
const DIMENSION_GAP = 16;

/** @type {View} */
export const drawingView = {
  extent() {
    const line = shownLine();
    const box = (line && drawnShape(line.reading).box) ?? { left: 0, bottom: 0, right: 1, top: 1 };
    const border = BORDER * Math.max(...sizeOf(box));
    return { left: box.left - border, bottom: box.bottom, right: box.right + border, top: box.top + border / 3 };
  },
  paint(context) {
    const line = shownLine();
    if (!line) return;
    const { reading } = line;
    const { parts, loose, box } = drawnShape(reading);
    const colourOf = new Map(reading.parts.map((part, index) => [part.name, firstColourOf(line) + index]));
    inMillimetres(context);
    for (const part of parts) paintPart(context, part, partColour(colourOf.get(part.name) ?? firstColourOf(line)));
    stroke(context, loose, colours.muted, 1, [4, 3]);
    const remarks = [...reading.doubts, ...reading.notes];
    const lit =
      page.lit && remarks.includes(page.lit)
        ? [page.lit]
        : remarks.filter((remark) => remark.isGrave || reading.doubts.includes(remark));
    for (const remark of lit) paintRemark(context, remark);
    if (box) paintDimensions(context, box);
  },
};

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Remark} remark
 */
function paintRemark(context, { lines, positions }) {
  const path = new Path2D(pathData(lines, false));
  inMillimetres(context);
  context.globalAlpha = 0.3;
  stroke(context, path, colours.lit, 9);
  context.globalAlpha = 1;
  stroke(context, path, colours.lit, 2.5);
  if (lines.length > 0) return;
  for (const position of positions) disc(context, toPixel(position), 5, colours.lit);
}

/**
 * Large, so that a wrong unit is noticed.
 * @param {CanvasRenderingContext2D} context
 * @param {Box} box
 */
function paintDimensions(context, box) {
  const [[left, top], [right, bottom]] = [toPixel([box.left, box.top]), toPixel([box.right, box.bottom])];
  const [above, beside] = [top - DIMENSION_GAP, left - DIMENSION_GAP];
  inPixels(context);
  Object.assign(context, { strokeStyle: colours.muted, lineWidth: 1 });
  context.stroke(new Path2D(`M${left} ${above}H${right}M${left} ${above - 5}v10M${right} ${above - 5}v10`));
  context.stroke(new Path2D(`M${beside} ${top}V${bottom}M${beside - 5} ${top}h10M${beside - 5} ${bottom}h10`));
  const [length, width] = sizeOf(box).map((side) => `${shortLength(side)} ${unit()}`);
  write(context, length, [(left + right) / 2, above - 14], { size: 18, weight: 600 });
  context.translate(beside - 14, (top + bottom) / 2);
  context.rotate(-Math.PI / 2);
  context.fillText(width, 0, 0);
}

export function drawingBar() {
  const line = shownLine();
  if (!line) return null;
  const { unit: drawnIn, unitReason, loose, doubts } = line.reading;
  const key = (/** @type {string} */ style, /** @type {string} */ name) => element("span.key", { class: style }, name);
  return element(
    "div.bar",
    { "data-key": "drawing" },
    element(
      "span.names",
      {},
      element("span.name", {}, titleOf(line)),
      drawnIn && element("span.detail", { title: unitReason }, `Read in ${drawnIn}: ${plain(unitReason ?? "")}`),
    ),
    element(
      "span.legend",
      {},
      key("is-cut", "Cut"),
      key("is-mark", "Mark"),
      Boolean(loose?.length) && key("is-travel", "On no part"),
      doubts.length > 0 && key("is-lit", "In question"),
    ),
    iconButton("bin", "Remove this drawing from the job", () => edit("stage", { kind: "remove-line", line: line.id })),
  );
}
