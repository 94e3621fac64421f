// Line icons on a grid of 20.

import { element } from "./dom.js";

const PATHS = {
  add: "M10 4v12M4 10h12",
  subtract: "M4 10h12",
  close: "M5 5l10 10M15 5L5 15",
  chevron: "M8 5l5 5-5 5",
  back: "M12 5l-5 5 5 5",
  undo: "M7 4L3 8l4 4M3 8h9a4.5 4.5 0 010 9H8",
  redo: "M13 4l4 4-4 4M17 8H8a4.5 4.5 0 000 9h4",
  download: "M10 3v10M6 9l4 4 4-4M4 17h12",
  upload: "M10 13V3M6 7l4-4 4 4M3 13v4h14v-4",
  save: "M4 3h10l3 3v11H4zM7 3v4h6V3M7 17v-6h7v6",
  blank: "M5 2.5h7l4 4v11H5zM11.5 2.5V7H16",
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
  stop: "M5 5h10v10H5z",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  turnLeft: "M4 3v4h4M4.3 7A6.5 6.5 0 113.6 11",
  turnRight: "M16 3v4h-4M15.7 7a6.5 6.5 0 10.7 4",
  flip: "M10 2v16M7 5v10H2zM13 5v10h5z",
  pin: "M7 3h6M8 3v5l-3 4h10l-3-4V3M10 12v6",
  bin: "M4 6h12M8 6V3h4v3M5.5 6l1 11h7l1-11",
  warning: "M10 3l8 14H2zM10 8v4M10 14.4v.2",
  question: "M10 2a8 8 0 100 16 8 8 0 000-16M7.7 8a2.3 2.3 0 113.3 2c-.7.4-1 .8-1 1.5M10 14v.2",
  info: "M10 2a8 8 0 100 16 8 8 0 000-16M10 9v5M10 6.2v.2",
  sun: "M10 6.5a3.5 3.5 0 100 7 3.5 3.5 0 000-7M10 2v1.5M10 16.5V18M2 10h1.5M16.5 10H18M4.3 4.3l1 1M14.7 14.7l1 1M4.3 15.7l1-1M14.7 5.3l1-1",
  moon: "M16.5 12A7 7 0 018 3.5a7 7 0 108.5 8.5",
  keys: "M2 5h16v10H2zM5.5 8.5h.2M8.5 8.5h.2M11.5 8.5h.2M14.5 8.5h.2M6.5 12h7",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  return element(
    "svg.icon",
    { class: `icon-${name}`, viewBox: "0 0 20 20", "aria-hidden": "true" },
    element("path", { d: PATHS[name] }),
  );
}
