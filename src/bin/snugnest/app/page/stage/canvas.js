// Two canvases: the picture, which is slow to draw, and an overlay for what moves from frame to frame.

import { byId } from "../dom.js";
import { camera, fit } from "./camera.js";
import { readColours } from "./paint.js";

/** In ms. A picture that takes longer is slid and stretched during a pan or zoom, and drawn when that rests. */
const QUICK_PAINT = 12;
const REST = 120;

const picture = /** @type {HTMLCanvasElement} */ (byId("picture"));
const overlay = /** @type {HTMLCanvasElement} */ (byId("overlay"));

/** @type {View | null} */
let view = null;
const due = { picture: false, frame: false };
/** The camera as the picture was drawn, and how long that took. */
let painted = { ...camera, time: 0 };
let restTimer = 0;

/** @param {View | null} shown */
export function show(shown) {
  view = shown;
  readColours();
  repaint();
}

export function repaint() {
  due.picture = true;
  repaintOverlay();
}

export function repaintOverlay() {
  if (due.frame) return;
  due.frame = true;
  requestAnimationFrame(frame);
}

/** After a pan or zoom. */
export function followCamera() {
  if (painted.time < QUICK_PAINT) return repaint();
  const stretch = camera.scale / painted.scale;
  picture.style.transform = `translate(${camera.x - painted.x * stretch}px, ${camera.y - painted.y * stretch}px) scale(${stretch})`;
  clearTimeout(restTimer);
  restTimer = setTimeout(repaint, REST);
  return repaintOverlay();
}

export function fitView() {
  camera.isFitting = true;
  repaint();
}

/** @param {HTMLCanvasElement} canvas */
function cleared(canvas) {
  const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.lineJoin = "round";
  return context;
}

function frame() {
  due.frame = false;
  if (due.picture) {
    due.picture = false;
    const started = performance.now();
    if (view && camera.isFitting) fit(view.extent());
    const context = cleared(picture);
    view?.paint(context);
    picture.style.transform = "";
    painted = { ...camera, time: 0 };
    // The browser fills in the pixels after this function returns.
    setTimeout(() => (painted.time = performance.now() - started));
  }
  const context = cleared(overlay);
  view?.paintOverlay?.(context);
}

/**
 * @param {MouseEvent} event
 * @returns {Point}
 */
export function pixelOf(event) {
  const { left, top } = byId("viewport").getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}
