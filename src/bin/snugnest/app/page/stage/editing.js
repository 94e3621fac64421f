// Changes to the layout, by mouse, button or key. The app finds the legal place.

import { speak } from "../dom.js";
import { partsOf } from "../job.js";
import { inTurn, perform } from "../server.js";
import { changed, page, state } from "../store.js";
import { shortLength, unit } from "../units.js";
import { camera, isInSight, pan, plus, toPixel } from "./camera.js";
import { arrangeTiles, selection, shapeOf, tiles } from "./scene.js";

/** Where refusals are shown. */
export const PLACE = "layout";

/** @typedef {NonNullable<ReturnType<typeof selection>>} Selected */

/**
 * A pose as the app takes it.
 * @param {number} material
 * @param {Slot | null} from
 * @param {number | null} sheet
 * @param {Pose} pose
 */
export function request(material, from, sheet, pose) {
  return {
    material,
    from: from && [from.sheet, from.index],
    sheet,
    pivot: shapeOf(material, pose.part).middle,
    ...pose,
  };
}

/**
 * Selects the copy where it ends.
 * @param {{material: number, part: number} & Record<string, unknown>} move
 */
async function send(move) {
  const { slot } = await perform({ action: "arrange", seen: state.layoutRevision, move });
  page.selected = slot && { material: move.material, sheet: slot[0], index: slot[1], part: move.part };
  arrangeTiles();
  speak(describeSelection() ?? "Taken off the sheet.");
}

/**
 * @param {number} material
 * @param {Slot | null} from
 * @param {number | null} sheet None for any that has room.
 * @param {Pose} pose
 */
export function place(material, from, sheet, pose) {
  return inTurn(PLACE, () => send({ kind: "place", ...request(material, from, sheet, pose) }));
}

/**
 * The selection is looked up when its turn comes, so that keys pressed quickly each start where the last one ended.
 * @param {(selected: Selected) => Record<string, unknown>} moveOf
 */
function change(moveOf) {
  return inTurn(PLACE, async () => {
    const selected = selection();
    if (!selected) return;
    const { material, part, sheet, index } = selected.slot;
    await send({ material, part, slot: [sheet, index], ...moveOf(selected) });
  });
}

/** @param {(pose: Pose) => Partial<Pose> & {turn?: number, sheet?: number}} changeOf */
export function repose(changeOf) {
  return change(({ slot, pose }) => ({
    kind: "place",
    ...request(slot.material, slot, slot.sheet, pose),
    ...changeOf(pose),
  }));
}

/** @param {Point} step */
export const nudge = (step) => repose(({ at }) => ({ at: plus(at, step) }));

/** @param {number} degrees Counter-clockwise. */
export const turn = (degrees) => repose(() => ({ turn: degrees }));

export const flip = () => repose(({ mirrored, rotation }) => ({ mirrored: !mirrored, rotation: -rotation }));

/** @param {number} sheet The one after the last is a new one. */
export const moveToSheet = (sheet) => repose(() => ({ sheet }));

export function moveToNextSheet() {
  const slot = page.selected;
  if (!slot) return null;
  const own = tiles.filter((tile) => tile.material === slot.material);
  const isAlone = own.at(-1)?.figures?.placements.length === 1;
  const beyond = isAlone ? 0 : (state.layouts[slot.material]?.sheets.length ?? 0);
  return moveToSheet(own.find((tile) => tile.sheet > slot.sheet)?.sheet ?? beyond);
}

export const togglePin = () => change(({ isPinned }) => ({ kind: "pin", pinned: !isPinned }));

export const takeOff = () => change(() => ({ kind: "take-off" }));

/** @param {Slot | null} slot */
export function select(slot) {
  page.selected = slot;
  page.faults.delete(PLACE);
  speak(describeSelection() ?? "");
  changed("stage");
}

/** @param {1 | -1} step */
export function selectNext(step) {
  const slots = tiles.flatMap(({ material, sheet, figures }) =>
    (figures?.placements ?? []).map(([part], index) => ({ material, sheet, index, part })),
  );
  const now = page.selected;
  const present = slots.findIndex(
    (slot) => slot.material === now?.material && slot.sheet === now.sheet && slot.index === now.index,
  );
  select((present < 0 && step < 0 ? slots.at(-1) : slots.at((present + step) % slots.length)) ?? null);
  const selected = selection();
  const middle = selected && plus(selected.tile.origin, selected.pose.at);
  if (middle && !isInSight(middle, 0))
    pan([camera.width / 2 - toPixel(middle)[0], camera.height / 2 - toPixel(middle)[1]]);
}

function describeSelection() {
  const selected = selection();
  if (!selected) return null;
  const { slot, pose, isPinned } = selected;
  const where = `${pose.at.map(shortLength).join(", ")} ${unit()}`;
  const name = partsOf(slot.material)[slot.part].name;
  return `${name}, on sheet ${slot.sheet + 1} at ${where}, turned ${Math.round(pose.rotation)} degrees${isPinned ? ", pinned" : ""}.`;
}
