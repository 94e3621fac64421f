// One sheet's program: order, leads, tabs and travel, with a slider through it.

import { callout, iconButton } from "../controls.js";
import { element, valueOf } from "../dom.js";
import { obstacle, partsOf } from "../job.js";
import { ask, messageOf } from "../server.js";
import { partShape, pointAlong, sideData } from "../shapes.js";
import { changed, page, state } from "../store.js";
import { counted, duration, pathLength } from "../units.js";
import { sentence } from "../words.js";
import { camera, minus, plus, toPixel } from "./camera.js";
import { repaintOverlay } from "./canvas.js";
import { paintLabel, tileName } from "./layout-view.js";
import { colours, disc, inMillimetres, paintStock, partColour, stroke } from "./paint.js";
import { extentOf, poseOf, shapeOf, tiles } from "./scene.js";

const SLIDER_STEPS = 1000;

/** In ms, for playing a whole sheet. */
const PLAY_TIME = 20_000;

/** In pixels: a part with a smaller radius gets no number, and a number lies this far in from the edge. */
const LEAST_NUMBERED_RADIUS = 12;
const NUMBER_INSET = 15;

/** @type {Record<MoveKind, {name: string, colour: keyof typeof colours, width: number, dashes?: number[]}>} */
const STYLES = {
  travel: { name: "Travel", colour: "muted", width: 0.7, dashes: [3, 4] },
  mark: { name: "Mark", colour: "mark", width: 1 },
  cut: { name: "Cut", colour: "cut", width: 1.4 },
  lead: { name: "Lead", colour: "lead", width: 2.5 },
  tab: { name: "Tab", colour: "tab", width: 3 },
};
const KINDS = /** @type {MoveKind[]} */ (Object.keys(STYLES));

/** `ends` has the length of the path at the end of each move. @type {{path: Toolpath, ends: number[], data: string[]} | null} */
let program = null;
const player = { number: 0, wanted: "", fault: "", share: 1, isPlaying: false };

const cutTiles = () => tiles.filter((tile) => tile.figures);
const shownTile = () => cutTiles().at(Math.min(player.number, cutTiles().length - 1));

/** Fetches the shown sheet's program, unless that is done or under way. */
export async function loadProgram() {
  const tile = shownTile();
  const wanted =
    tile && !obstacle() ? `material=${tile.material}&sheet=${tile.sheet}&layout=${state.layoutRevision}` : "";
  if (wanted === player.wanted) return;
  Object.assign(player, { wanted, fault: "", share: 1, isPlaying: false });
  program = null;
  if (!wanted) return;
  /** @type {Toolpath | string} */
  const path = await ask(`toolpath?${wanted}`).catch(messageOf);
  if (player.wanted !== wanted) return;
  if (typeof path === "string") {
    player.fault = path;
  } else {
    let length = 0;
    const ends = path.moves.map(([, x, y, endX, endY]) => (length += Math.hypot(endX - x, endY - y)));
    program = {
      path,
      ends,
      data: path.moves.map(([, x, y, endX, endY, bulge]) => `M${x} ${y}${sideData([x, y, bulge], endX, endY)}`),
    };
  }
  changed("stage");
}

/** @type {View} */
export const cutView = {
  extent: () => extentOf([shownTile()].filter((tile) => tile !== undefined)),
  paint(context) {
    const tile = shownTile();
    if (!tile) return;
    paintStock(context, tile);
    paintLabel(context, tile);
    context.globalAlpha = 0.45;
    for (const [part, x, y, rotation, mirrored] of tile.figures?.placements ?? []) {
      const { view, colour } = partsOf(tile.material)[part];
      inMillimetres(context, plus(tile.origin, [x, y]), rotation, mirrored);
      context.fillStyle = partColour(colour);
      context.fill(partShape(view).body, "evenodd");
    }
    context.globalAlpha = 1;
  },
  paintOverlay(context) {
    const tile = shownTile();
    if (!tile || !program || program.ends.length === 0) return;
    const { path, ends, data } = program;
    const reached = player.share * ends[ends.length - 1];
    const last = player.share < 1 ? ends.findIndex((end) => end >= reached) : ends.length;
    inMillimetres(context, tile.origin);
    for (const kind of KINDS) {
      const { colour, width, dashes } = STYLES[kind];
      const done = data.filter((_, index) => index < last && path.moves[index][0] === kind);
      stroke(context, new Path2D(done.join("")), colours[colour], width, dashes);
    }
    for (const tab of path.tabs) disc(context, toPixel(plus(tile.origin, tab)), 4.5, colours.tab);
    paintOrder(context, tile, path.moves);
    for (const spot of path.spots) disc(context, toPixel(plus(tile.origin, spot)), 8, colours.fault, "!");
    if (last < ends.length)
      paintTool(
        context,
        tile,
        path.moves[last],
        (reached - (ends[last - 1] ?? 0)) / (ends[last] - (ends[last - 1] ?? 0)) || 0,
      );
  },
};

/**
 * The tool, a share of the way through a move.
 * @param {CanvasRenderingContext2D} context
 * @param {Tile} tile
 * @param {ToolMove} move
 * @param {number} share
 */
function paintTool(context, tile, [kind, x, y, endX, endY, bulge], share) {
  const tool = pointAlong([x, y, bulge], [endX, endY], share);
  const { colour, width, dashes } = STYLES[kind];
  inMillimetres(context, tile.origin);
  stroke(
    context,
    new Path2D(`M${x} ${y}${sideData([x, y, Math.tan(Math.atan(bulge) * share)], ...tool)}`),
    colours[colour],
    width,
    dashes,
  );
  disc(context, toPixel(plus(tile.origin, tool)), 6, colours.lit);
}

/**
 * Numbers the parts in the order in which they come free, each where its last cut ends.
 * @param {CanvasRenderingContext2D} context
 * @param {Tile} tile
 * @param {ToolMove[]} moves
 */
function paintOrder(context, { material, origin, figures }, moves) {
  /** @type {Map<number, Point>} */
  const ends = new Map();
  for (const [kind, , , x, y, , index] of moves) {
    if (kind !== "cut" || index === null) continue;
    ends.delete(index);
    ends.set(index, [x, y]);
  }
  [...ends].forEach(([index, end], rank) => {
    const placement = figures?.placements[index];
    if (!placement || shapeOf(material, placement[0]).radius * camera.scale < LEAST_NUMBERED_RADIUS) return;
    // A step inward leaves the leads in sight. The middle would not do, since another part may lie in a hole there.
    const inward = minus(poseOf(material, placement).at, end);
    const share = Math.min(1, NUMBER_INSET / camera.scale / Math.hypot(...inward));
    disc(
      context,
      toPixel(plus(origin, plus(end, [inward[0] * share, inward[1] * share]))),
      9,
      colours.accent,
      String(rank + 1),
    );
  });
}

async function togglePlay() {
  player.isPlaying = !player.isPlaying;
  if (player.isPlaying && player.share >= 1) player.share = 0;
  changed("stage");
  if (!player.isPlaying) return;
  let before = performance.now();
  while (player.isPlaying && player.share < 1 && page.view === "cut") {
    await new Promise(requestAnimationFrame);
    player.share = Math.min(1, player.share + (performance.now() - before) / PLAY_TIME);
    before = performance.now();
    const slider = document.getElementById("slider");
    if (slider instanceof HTMLInputElement) slider.valueAsNumber = player.share * SLIDER_STEPS;
    repaintOverlay();
  }
  player.isPlaying = false;
  changed("stage");
}

export function cutBar() {
  const [tile, count] = [shownTile(), cutTiles().length];
  if (!tile || obstacle()) return element("div.bar", { "data-key": "obstacle" }, element("p", {}, obstacle()));
  const turnTo = (/** @type {number} */ step) => () => {
    player.number = (cutTiles().indexOf(tile) + step + count) % count;
    camera.isFitting = true;
    changed("stage");
  };
  const oninput = (/** @type {Event} */ event) => {
    player.share = Number(valueOf(event)) / SLIDER_STEPS;
    repaintOverlay();
  };
  return element(
    "div.bar.wide",
    { "data-key": "cut" },
    count > 1 && [
      iconButton("back", "Previous sheet", turnTo(-1)),
      element("span.name", {}, tileName(tile)),
      iconButton("chevron", "Next sheet", turnTo(1)),
    ],
    iconButton(player.isPlaying ? "pause" : "play", player.isPlaying ? "Pause" : "Play the cut", togglePlay, {
      id: "play",
      disabled: !program,
    }),
    element("input", {
      id: "slider",
      type: "range",
      max: SLIDER_STEPS,
      value: player.share * SLIDER_STEPS,
      "aria-label": "Place in the program",
      oninput,
    }),
  );
}

export function cutFoot() {
  if (player.fault) return callout("fault", element("p", {}, sentence(player.fault)));
  if (obstacle()) return null;
  const path = program?.path;
  const facts = path && [
    `${pathLength(path.cutLength)} cut`,
    `${pathLength(path.travelLength)} travel`,
    counted(path.pierces, "pierce"),
    duration(path.seconds),
  ];
  const kinds = KINDS.filter((kind) =>
    kind === "tab" ? path?.tabs.length : path?.moves.some((move) => move[0] === kind),
  );
  const warnings = page.review?.warnings ?? [];
  return element(
    "div.foot",
    { "data-key": "cut" },
    element(
      "div.foot-head",
      {},
      element("span", { id: "cut-facts" }, facts?.join("  ·  ") ?? "Planning the cut…"),
      element(
        "span.legend",
        {},
        kinds.map((kind) => element("span.key", { class: `is-${kind}` }, STYLES[kind].name)),
      ),
    ),
    warnings.length > 0 &&
      element(
        "div.scroll",
        { tabindex: 0, role: "group", "aria-label": "Warnings" },
        warnings.map((warning) => callout("caution", element("p", {}, sentence(warning)))),
      ),
  );
}
