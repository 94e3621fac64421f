// The sheets with their parts, and over them the selected or dragged copy.

import { byId } from "../dom.js";
import { partsOf, totals } from "../job.js";
import { middleOf, partShape, sizeOf } from "../shapes.js";
import { state } from "../store.js";
import { rollLengthText, percent, rounded, shortLength, sizeText, unit } from "../units.js";
import { violationText } from "../words.js";
import { camera, isInSight, minus, plus, toPixel } from "./camera.js";
import { drag } from "./drag.js";
import { colours, disc, inMillimetres, inPixels, paintPart, paintStock, partColour, stroke, write } from "./paint.js";
import { covers, extentOf, labelRoom, poseOf, selection, shapeOf, tiles, turned } from "./scene.js";

/** In pixels: from the selected copy's box to the knob that turns it, and the knob's radius. */
const KNOB = { distance: 20, radius: 6 };

/** In pixels: the least room for a line of text above a sheet, and the least size of a part that has its name on it. */
const LEAST_LABEL_ROOM = 13;
const LEAST_NAMED_SIDE = 26;

/** Beyond this many, badges on violations would hide the parts. */
const MAX_BADGES = 12;

/** @type {View} */
export const layoutView = {
  extent: () => extentOf(tiles),
  paint(context) {
    for (const tile of tiles) {
      if (!isInSight(plus(tile.origin, middleOf(tile.box)), Math.hypot(...sizeOf(tile.box)))) continue;
      paintStock(context, tile);
      paintLabel(context, tile);
      paintCopies(context, tile);
    }
  },
  paintOverlay(context) {
    const selected = selection();
    if (drag) paintDrag(context, drag);
    else if (selected)
      paintSelected(context, selected.slot.material, {
        ...selected.pose,
        at: plus(selected.tile.origin, selected.pose.at),
      });
  },
};

/** @param {Tile} tile */
export function tileName({ material, sheet, stock, figures }) {
  const name = stock.length === null ? "Roll" : `Sheet${figures ? ` ${sheet + 1}` : ""}`;
  const ofMaterial = state.job.materialJobs[material]?.material;
  return ofMaterial ? `${ofMaterial} · ${name}` : name;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Tile} tile
 */
export function paintLabel(context, tile) {
  const { stock, figures, box, count } = tile;
  const height = labelRoom() * camera.scale;
  const [left, top] = toPixel(plus(tile.origin, [box.left, box.top]));
  const width = sizeOf(box)[0] * camera.scale;
  const repeats = count > 1 ? `  × ${count}` : "";
  if (height < LEAST_LABEL_ROOM) return;
  const y = top - Math.min(12, height / 2);
  const style = { align: /** @type {const} */ ("left"), weight: 600, room: width };
  const used =
    write(context, tileName(tile) + repeats, [left, y], style) ||
    write(context, `${tile.sheet + 1}${repeats}`, [left, y], style);
  const size =
    stock.length === null ? `${shortLength(stock.width)} ${unit()} wide` : sizeText([stock.length, stock.width]);
  const facts = [size];
  if (figures && stock.length === null) facts.push(`${rollLengthText(figures.usedLength)} used`);
  if (figures) facts.push(percent(figures.utilisation));
  // What does not fit is left off from the front.
  const detail = { align: /** @type {const} */ ("right"), colour: colours.muted, room: width - used - 12 };
  while (facts.length > 0 && !write(context, facts.join("  ·  "), [left + width, y], detail)) facts.shift();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Tile} tile
 */
function paintCopies(context, { material, sheet, origin, figures }) {
  if (!figures) return;
  const parts = partsOf(material);
  const violations = state.layouts[material]?.violations.filter((violation) => violation.sheet === sheet) ?? [];
  const wrong = new Set(violations.flatMap((violation) => violation.placements));
  const lifted = drag?.from?.material === material && drag.from.sheet === sheet ? drag.from.index : -1;
  figures.placements.forEach((placement, index) => {
    const [part, x, y, rotation, mirrored, isPinned] = placement;
    const shape = partShape(parts[part].view);
    const middle = plus(origin, poseOf(material, placement).at);
    if (!isInSight(middle, shape.radius)) return;
    inMillimetres(context, plus(origin, [x, y]), rotation, mirrored);
    if (index === lifted) {
      if (!drag?.isDropped) stroke(context, shape.outline, colours.edge, 1, [3, 3]);
      return;
    }
    paintPart(context, parts[part].view, partColour(parts[part].colour), wrong.has(index));
    paintName(context, parts[part], middle, rotation, mirrored);
    if (isPinned) paintPin(context, toPixel(middle));
  });
  if (totals().violations <= MAX_BADGES) paintBadges(context, violations, origin);
}

/**
 * Along the part, where that has room, and with an arrow for its grain.
 * @param {CanvasRenderingContext2D} context In the part's own mm.
 * @param {ReturnType<typeof partsOf>[number]} part
 * @param {Point} middle On the stage.
 * @param {number} rotation
 * @param {boolean} mirrored
 */
function paintName(context, { view, name, grain }, middle, rotation, mirrored) {
  const shape = partShape(view);
  const [width, height] = view.size.map((side) => side * camera.scale);
  if (Math.min(width, height) < LEAST_NAMED_SIDE || view.contours.length > 1 || !covers(shape.body, shape.middle))
    return;
  if (grain !== null) {
    const reach = Math.min(...view.size) * 0.3;
    const at = (/** @type {Point} */ point) => plus(shape.middle, turned(point, grain)).join(" ");
    const [below, barb] = [-9 / camera.scale, 3 / camera.scale];
    const head = `M${at([reach - 2 * barb, below - barb])}L${at([reach, below])}L${at([reach - 2 * barb, below + barb])}`;
    stroke(context, new Path2D(`M${at([-reach, below])}L${at([reach, below])}${head}`), colours.cut, 0.7);
  }
  const [across, up] = turned(width >= height ? [1, 0] : [0, 1], rotation, mirrored);
  const level = Math.min(Math.max(width, height) / Math.abs(across), Math.min(width, height) / Math.abs(up));
  if (view.marks.length === 0 || grain !== null)
    write(context, name, toPixel(middle), { size: 11, colour: colours.cut, room: 0.85 * level });
}

const PIN = new Path2D("M-3-5h6l-1 1v3l2.5 2.5h-9L-2-1v-3zM-.6 1.5h1.2V5L0 6l-.6-1z");

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Point} pixel
 */
function paintPin(context, pixel) {
  disc(context, pixel, 9, colours.text);
  context.translate(...pixel);
  context.fillStyle = colours.sheet;
  context.fill(PIN);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Violation[]} violations
 * @param {Point} origin
 */
function paintBadges(context, violations, origin) {
  for (const { place } of violations) {
    if (place) disc(context, toPixel(plus(origin, place)), 8, colours.fault, "!");
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} material
 * @param {Pose} pose On the stage.
 */
function inPose(context, material, { part, at, rotation, mirrored }) {
  inMillimetres(context, minus(at, turned(shapeOf(material, part).middle, rotation, mirrored)), rotation, mirrored);
}

/**
 * The pixels at which the stalk of the turning knob starts and ends.
 * @param {number} material
 * @param {Pose} pose On the stage.
 */
function stalkOf(material, { part, at, rotation }) {
  const half = sizeOf(shapeOf(material, part).box)[1] / 2;
  return [half, half + KNOB.distance / camera.scale].map((reach) => toPixel(plus(at, turned([0, reach], rotation))));
}

/** @param {Point} pixel */
export function isOnKnob(pixel) {
  const selected = selection();
  if (!selected) return false;
  const [, knob] = stalkOf(selected.slot.material, {
    ...selected.pose,
    at: plus(selected.tile.origin, selected.pose.at),
  });
  return Math.hypot(...minus(pixel, knob)) <= 2 * KNOB.radius;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} material
 * @param {Pose} pose On the stage.
 */
function paintSelected(context, material, pose) {
  const { outline } = shapeOf(material, pose.part);
  inPose(context, material, pose);
  stroke(context, outline, colours.sheet, 5);
  stroke(context, outline, colours.accent, 2.5);
  const [foot, knob] = stalkOf(material, pose);
  inPixels(context);
  context.lineWidth = 1.5;
  context.stroke(new Path2D(`M${foot.join(" ")}L${knob.join(" ")}`));
  disc(context, knob, KNOB.radius, colours.accent);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {import("./drag.js").Drag} held
 */
function paintDrag(context, { material, from, pose, tile, violations, isOverBin, turnGrip }) {
  const shown = isOverBin ? [] : violations;
  const own = from?.sheet === tile.sheet ? from.index : -1;
  for (const index of new Set(shown.flatMap((violation) => violation.placements))) {
    const placement = tile.figures?.placements.at(index);
    if (!placement || index === own) continue;
    inMillimetres(context, plus(tile.origin, [placement[1], placement[2]]), placement[3], placement[4]);
    stroke(context, shapeOf(material, placement[0]).cuts, colours.fault, 2);
  }
  const { view, colour } = partsOf(material)[pose.part];
  inPose(context, material, pose);
  context.globalAlpha = 0.85;
  paintPart(context, view, partColour(colour), shown.length > 0);
  context.globalAlpha = 1;
  if (shown.length === 0) paintSelected(context, material, pose);
  paintBadges(context, shown, tile.origin);

  // These change with every frame, so they are set here rather than by drawing the stage's bars again.
  const verdict = document.getElementById("verdict");
  const fine = turnGrip === null ? "It fits here" : `It fits at ${rounded((pose.rotation + 720) % 360, 0)}°`;
  const text = shown.length > 0 ? violationText(shown[0]) : fine;
  if (verdict && verdict.textContent !== text) verdict.textContent = text;
  verdict?.classList.toggle("is-wrong", shown.length > 0);
  byId("stage-float").classList.toggle("is-over-bin", isOverBin);
}
