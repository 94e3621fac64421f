// Drawing stock, parts and text in the theme's colours.

import { PART_COLOURS } from "../panels/thumbnail.js";
import { partShape, stockShape } from "../shapes.js";
import { camera, plus, toPixel } from "./camera.js";

/** In pixels: a part with a smaller radius is drawn without its lines, which would only blacken it. */
const LEAST_DETAILED_RADIUS = 5;

/** In pixels, of the stripes on what is wrong or flawed. */
const HATCH_PERIOD = 7;

export const colours = {
  text: "",
  muted: "",
  accent: "",
  fault: "",
  sheet: "",
  edge: "",
  cut: "",
  mark: "",
  lit: "",
  zone: "",
  lead: "",
  tab: "",
  stage: "",
};

/** @type {string[]} */
let partColours = [];
let fontFamily = "";

export function readColours() {
  const style = getComputedStyle(document.body);
  for (const name of /** @type {(keyof typeof colours)[]} */ (Object.keys(colours))) {
    colours[name] = style.getPropertyValue(`--${name}`);
  }
  partColours = Array.from({ length: PART_COLOURS }, (_, index) => style.getPropertyValue(`--part-${index}`));
  fontFamily = style.fontFamily;
}

/** @param {number} number */
export const partColour = (number) => partColours[number % PART_COLOURS];

/**
 * Draws in the mm of something whose origin lies at `origin` on the stage, turned and flipped as a placement is.
 * @param {CanvasRenderingContext2D} context
 * @param {Point} origin
 */
export function inMillimetres(context, origin = [0, 0], rotation = 0, mirrored = false) {
  const [x, y] = toPixel(origin);
  const scale = camera.scale * devicePixelRatio;
  const [cosine, sine] = [Math.cos((rotation * Math.PI) / 180) * scale, Math.sin((rotation * Math.PI) / 180) * scale];
  const flip = mirrored ? -1 : 1;
  context.setTransform(flip * cosine, -flip * sine, -sine, -cosine, x * devicePixelRatio, y * devicePixelRatio);
}

/** @param {CanvasRenderingContext2D} context */
export function inPixels(context) {
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
}

/**
 * For a path in mm. The width and the dashes are pixels.
 * @param {CanvasRenderingContext2D} context
 * @param {Path2D} path
 * @param {string} colour
 * @param {number[]} dashes
 */
export function stroke(context, path, colour, width = 1, dashes = []) {
  context.strokeStyle = colour;
  context.lineWidth = width / camera.scale;
  if (dashes.length > 0) context.setLineDash(dashes.map((length) => length / camera.scale));
  context.stroke(path);
  if (dashes.length > 0) context.setLineDash([]);
}

/** @type {Map<string, CanvasPattern | null>} */
const hatches = new Map();

/**
 * Stripes tell what colour alone would not.
 * @param {CanvasRenderingContext2D} context
 * @param {Path2D} path
 * @param {string} colour
 */
export function hatch(context, path, colour) {
  if (!hatches.has(colour)) {
    const tile = new OffscreenCanvas(HATCH_PERIOD, HATCH_PERIOD);
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (tile.getContext("2d"));
    pen.fillStyle = colour;
    for (let step = 0; step < 2 * HATCH_PERIOD; step++)
      pen.fillRect(Math.floor(step / 2), Math.ceil(step / 2) % HATCH_PERIOD, 1, 1);
    hatches.set(colour, context.createPattern(tile, "repeat"));
  }
  const pattern = hatches.get(colour);
  pattern?.setTransform(context.getTransform().inverse().scale(devicePixelRatio));
  context.fillStyle = pattern ?? colour;
  context.fill(path, "evenodd");
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {Point} pixel
 * @param {{size?: number, weight?: number, colour?: string, align?: CanvasTextAlign, room?: number}} style
 * @returns {number} Its width, or 0 if that is more than the `room` and it is left out.
 */
export function write(
  context,
  text,
  [x, y],
  { size = 12, weight = 400, colour = colours.text, align = "center", room = Infinity } = {},
) {
  inPixels(context);
  Object.assign(context, {
    font: `${weight} ${size}px ${fontFamily}`,
    fillStyle: colour,
    textAlign: align,
    textBaseline: "middle",
  });
  const { width } = context.measureText(text);
  if (width > room) return 0;
  context.fillText(text, x, y);
  return width;
}

/**
 * A round badge.
 * @param {CanvasRenderingContext2D} context
 * @param {Point} pixel
 * @param {number} radius
 * @param {string} colour
 */
export function disc(context, [x, y], radius, colour, text = "") {
  inPixels(context);
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: colour, strokeStyle: colours.sheet, lineWidth: 1.5 });
  context.fill();
  context.stroke();
  if (text) write(context, text, [x, y + 0.5], { size: text.length > 2 ? 8 : 11, weight: 700, colour: colours.sheet });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Tile} tile
 */
export function paintStock(context, { stock, box, origin, figures }) {
  const shape = stockShape(stock);
  const rim = shape.rim ?? new Path2D(`M${box.right} 0H0V${box.top}H${box.right}`);
  inMillimetres(context, origin);
  context.fillStyle = colours.sheet;
  context.fill(rim);
  stroke(context, rim, colours.edge);
  if (!shape.rim && figures)
    stroke(context, new Path2D(`M${figures.usedLength} 0V${box.top}`), colours.accent, 1.5, [6, 4]);
  for (const zone of shape.zones) {
    inMillimetres(context, origin);
    Object.assign(context, { fillStyle: colours.zone, globalAlpha: 0.14 });
    context.fill(zone.path);
    context.globalAlpha = 1;
    stroke(context, zone.path, colours.zone, 1, [4, 3]);
    write(context, `Quality ${zone.quality}`, toPixel(plus(origin, zone.middle)), {
      size: 11,
      colour: colours.zone,
      room: stock.width * camera.scale * 0.2,
    });
  }
  if (stock.defects.length > 0) {
    inMillimetres(context, origin);
    hatch(context, shape.defects, colours.text);
    stroke(context, shape.defects, colours.text);
  }
}

/**
 * In the part's own mm.
 * @param {CanvasRenderingContext2D} context
 * @param {PartView} part
 * @param {string} fill
 */
export function paintPart(context, part, fill, isWrong = false) {
  const shape = partShape(part);
  const radius = shape.radius * camera.scale;
  context.fillStyle = fill;
  context.fill(shape.body, "evenodd");
  if (isWrong) {
    hatch(context, shape.body, colours.fault);
    stroke(context, shape.cuts, colours.fault, 2);
  } else if (radius > LEAST_DETAILED_RADIUS) {
    // Up to one device pixel, lines are drawn many times as fast.
    const width = radius > 3 * LEAST_DETAILED_RADIUS ? 0.85 : 0.6 / devicePixelRatio;
    stroke(context, shape.cuts, colours.cut, width);
    if (shape.marks) stroke(context, shape.marks, colours.mark, width);
  }
}
