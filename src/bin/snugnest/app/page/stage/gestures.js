// The pointer and the keys on the stage.

import { byId } from "../dom.js";
import { isSearching } from "../job.js";
import { page, state } from "../store.js";
import { INCH } from "../units.js";
import { camera, fit, minus, pan, plus, toStage, zoom } from "./camera.js";
import { fitView, followCamera, pixelOf, repaint, repaintOverlay } from "./canvas.js";
import { cancelDrag, carry, drag, drop, pickUp } from "./drag.js";
import { flip, moveToNextSheet, nudge, select, selectNext, takeOff, togglePin, turn } from "./editing.js";
import { isOnKnob } from "./layout-view.js";
import { extentOf, nearestTile, selection, slotAt } from "./scene.js";

/** In pixels: a press that moves less is a click. */
const DRAG_THRESHOLD = 4;

export const ZOOM_STEP = 1.4;

/** Of the scale, per pixel that a wheel reports. Firefox may report lines instead. */
const WHEEL = { zoom: 0.0015, pixelsPerLine: 32 };

/** In pixels, for an arrow key with nothing selected. */
const PAN_STEP = 60;

/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const viewport = byId("viewport");

/** What a press becomes once it moves. @type {{start: Point, last: Point, hasMoved: boolean, begin: (() => void) | null} | null} */
let press = null;

export const canEdit = () => page.view === "layout" && !isSearching() && !drag;

/** @param {number} factor */
export function zoomBy(factor) {
  zoom(factor);
  followCamera();
}

/**
 * Starts a press that picks up a copy once it moves, or pans if there is nothing to `begin`.
 * @param {PointerEvent} event
 * @param {(() => void) | null} begin
 */
export function startPress(event, begin) {
  press = { start: pixelOf(event), last: pixelOf(event), hasMoved: false, begin };
}

/** @param {PointerEvent} event */
function onPress(event) {
  const pixel = pixelOf(event);
  if (event.button !== 0 || !canEdit()) return startPress(event, null);
  const isTurning = isOnKnob(pixel);
  if (!isTurning) select(slotAt(toStage(pixel)));
  const selected = selection();
  if (!selected) return startPress(event, null);
  const { slot, pose, tile } = selected;
  return startPress(event, () =>
    pickUp(slot.material, slot, { ...pose, at: plus(tile.origin, pose.at) }, toStage(pixel), isTurning),
  );
}

/** @param {PointerEvent} event */
function onMove(event) {
  const pixel = pixelOf(event);
  if (!press) {
    const isOverCopy =
      canEdit() && event.target instanceof HTMLCanvasElement && (isOnKnob(pixel) || slotAt(toStage(pixel)) !== null);
    viewport.classList.toggle("is-over-copy", isOverCopy);
    return;
  }
  if (!press.hasMoved) {
    if (Math.hypot(...minus(pixel, press.start)) < DRAG_THRESHOLD) return;
    press.hasMoved = true;
    viewport.setPointerCapture(event.pointerId);
    viewport.focus();
    press.begin?.();
  }
  if (press.begin) {
    carry(event);
  } else {
    pan(minus(pixel, press.last));
    followCamera();
  }
  press.last = pixel;
}

/** @param {MouseEvent} event */
function zoomToSheet(event) {
  const point = toStage(pixelOf(event));
  const tile = page.view === "layout" && camera.isFitting && nearestTile(null, point);
  if (!tile) return fitView();
  fit(extentOf([tile]));
  camera.isFitting = false;
  return repaint();
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL.pixelsPerLine);
  zoom(Math.exp(-pixels * WHEEL.zoom), pixelOf(event));
  followCamera();
}

/**
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | undefined}
 */
function commandOf({ key, shiftKey }) {
  const arrow = ARROWS[key];
  const hasSelection = canEdit() && selection() !== null;
  if (arrow && hasSelection) {
    const step = (state.inches ? INCH / 16 : 1) * (shiftKey ? 10 : 1);
    return () => nudge([arrow[0] * step, arrow[1] * step]);
  }
  if (arrow) {
    return () => {
      pan([-arrow[0] * PAN_STEP, arrow[1] * PAN_STEP]);
      followCamera();
    };
  }
  const way = shiftKey ? -1 : 1;
  /** @type {Record<string, (() => unknown) | undefined>} */
  const commands = {
    "+": () => zoomBy(ZOOM_STEP),
    "=": () => zoomBy(ZOOM_STEP),
    "-": () => zoomBy(1 / ZOOM_STEP),
    0: fitView,
    escape: () => (drag ? cancelDrag() : select(null)),
    ...(canEdit() && { n: () => selectNext(way) }),
    ...(hasSelection && {
      r: () => turn(-90 * way),
      t: () => turn(-5 * way),
      f: flip,
      p: togglePin,
      m: moveToNextSheet,
      delete: takeOff,
      backspace: takeOff,
    }),
  };
  return commands[key.toLowerCase()];
}

export function listenOnStage() {
  viewport.addEventListener("pointerdown", onPress);
  viewport.addEventListener("dblclick", zoomToSheet);
  viewport.addEventListener("wheel", onWheel, { passive: false });
  viewport.addEventListener("keydown", (event) => {
    const command = event.ctrlKey || event.metaKey || event.altKey ? undefined : commandOf(event);
    if (!command) return;
    event.preventDefault();
    command();
    repaintOverlay();
  });
  // A press may begin on a part that is not placed, outside the viewport.
  document.addEventListener("pointermove", onMove);
  document.addEventListener("pointerup", () => {
    press = null;
    void drop();
  });
  document.addEventListener("pointercancel", () => {
    press = null;
    cancelDrag();
  });
}
