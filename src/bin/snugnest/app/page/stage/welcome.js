// The empty page: a drop zone, and three examples.

import { openExample } from "../commands.js";
import { button } from "../controls.js";
import { element } from "../dom.js";
import { chooseParts } from "../files.js";
import { icon } from "../icons.js";
import { setup } from "../store.js";

/** Each picture is its stock and then its parts, on a grid of 120 by 72. */
const EXAMPLES = [
  {
    name: "kit",
    title: "Laser-cut kit",
    detail: "30 parts on plywood",
    paths: [
      "M4 4h112v64H4z",
      "M9 9h46v12H21v42H9zM15 13a2 2 0 100 4 2 2 0 000-4M15 55a2 2 0 100 4 2 2 0 000-4",
      "M43 25a19 19 0 100 38 19 19 0 000-38M43 34a10 10 0 110 20 10 10 0 010-20",
      "M59 9h52v22h-8v-5H91v5H79v-5H59z",
      "M66 63V31h9v5h20v-5h4v5h12v27zM78 45v9h22v-9z",
      "M43 38a6 6 0 100 12 6 6 0 000-12",
    ],
  },
  {
    name: "shirts",
    title: "Shirts",
    detail: "Two sizes on a roll",
    paths: [
      "M116 4H4v64h112",
      "M8 8h36q1 8 13 7l2 7q-6 4 0 9l-2 7q-12-1-13 7H8z",
      "M112 9v24l-31 3q-4-7-14-9-4-6 0-12 10-2 14-9z",
      "M112 64H62l-1-5q7-2 5-9l2-7q11 2 14-4l30 1z",
      "M8 49h40l-3 7H11z",
      "M8 59h48v5H8z",
    ],
  },
  {
    name: "wallets",
    title: "Wallets",
    detail: "On a hide with flaws",
    paths: [
      "M6 36Q4 24 12 20 6 4 20 4q10 8 40 6t38-6q10 2 6 18 12 4 12 14t-12 14q4 16-6 18-8-6-38-6t-40 6Q6 68 12 52 4 48 6 36z",
      "M20 17h38v19H20z",
      "M62 16h33v13q-8 0-10 6H62z",
      "M20 40h24v15H20z",
      "M68 39h32v16H68z",
      "M48 40h9v15h-9z",
    ],
  },
];

export function welcome() {
  const formats = setup.drawingExtensions
    .filter((extension) => extension !== "svgz")
    .map((extension) => extension.toUpperCase());
  return element(
    "div.welcome",
    { "data-key": "welcome" },
    element(
      "div.drop-zone",
      {},
      icon("upload"),
      element("h2", {}, "Drop your drawings here"),
      element(
        "p",
        {},
        `${formats.join(", ")}, a cut list, or a job that you saved.`,
        element("br"),
        "Nothing leaves this computer.",
      ),
      button("Choose files", chooseParts, { style: "large primary" }),
    ),
    element("h2", {}, "Or try an example"),
    element("div.examples", {}, EXAMPLES.map(example)),
  );
}

/** @param {typeof EXAMPLES[number]} example */
function example({ name, title, detail, paths: [stock, ...parts] }) {
  const picture = element(
    "svg.thumbnail",
    { viewBox: "0 0 120 72", "aria-hidden": "true" },
    element("path.sheet", { d: stock }),
    parts.map((d, index) => element("path", { class: `part-${index}`, d })),
  );
  return element(
    "button.example",
    { type: "button", onclick: () => openExample(name) },
    picture,
    element("span.name", {}, title),
    " ",
    element("span.detail", {}, detail),
  );
}
