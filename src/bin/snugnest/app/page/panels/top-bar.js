// The job's commands, its figures, and the downloads.

import { nestOrStop, newJob, redo, saveJob, toggleMenu, undo } from "../commands.js";
import { button, callout, iconButton, input } from "../controls.js";
import { byId, element } from "../dom.js";
import { download } from "../files.js";
import { hasLayout, isSearching, obstacle, openQuestions, totals } from "../job.js";
import { edit } from "../server.js";
import { page, state } from "../store.js";
import { counted, duration, rollLengthText, percent } from "../units.js";

const FORMATS = [
  ["dxf", "DXF", "For LightBurn, CAM and CAD"],
  ["svg", "SVG", "For lasers, craft cutters and Inkscape"],
  ["nc", "G-code", "A program for the chosen machine"],
  ["plt", "HPGL", "For plotters and knife cutters"],
  ["html", "Report", "Sheets, parts and times, to print"],
  ["json", "Layout as data", "Every placement, in JSON"],
  ["all", "Everything", "All of these in one ZIP"],
];

export function topBar() {
  const { job } = state;
  const isEmpty = job.lines.length === 0;
  const rename = (/** @type {string} */ name) => edit("name", { kind: "rename", name });
  return [
    element("h1", {}, element("img", { src: "icon.svg", alt: "" }), "snugnest"),
    input({
      key: "name",
      label: "Name of the job",
      value: job.name,
      placeholder: isEmpty ? "New job" : job.fileStem,
      commit: rename,
    }),
    element(
      "div.tools",
      {},
      button("New", newJob, { icon: "blank", style: "plain", "aria-label": "New job", disabled: isEmpty }),
      button("Save", saveJob, { icon: "save", style: "plain", "aria-label": "Save job", disabled: isEmpty }),
      iconButton("undo", "Undo", undo, { disabled: !state.canUndo }),
      iconButton("redo", "Redo", redo, { disabled: !state.canRedo }),
    ),
    nestButton(),
    element("dl.figures", {}, figures()),
    element(
      "div.menu-holder",
      {},
      button("Download", () => toggleMenu("download"), {
        id: "download-button",
        icon: "download",
        style: obstacle() ? "large" : "large ready",
        "aria-expanded": String(page.menu === "download"),
      }),
      page.menu === "download" && downloadMenu(),
    ),
    isSearching() && element("progress", { value: state.progress, "aria-label": "Search" }),
  ];
}

function nestButton() {
  const looks = { id: "nest", style: "large primary", "aria-keyshortcuts": "Control+Enter" };
  if (isSearching())
    return button("Stop", nestOrStop, { ...looks, icon: "stop", title: "Keep the best layout so far" });
  const title = hasLayout() && "Go on from this layout. Pinned parts stay where they are.";
  return button(hasLayout() ? "Nest again" : "Nest", nestOrStop, {
    ...looks,
    icon: "play",
    title,
    disabled: state.job.lines.length === 0,
  });
}

function figures() {
  const { placed, wanted, sheets, rollLength, partArea, stockArea } = totals();
  const { review } = page;
  /** @type {(id: string, name: string, value: string | false, isShort?: boolean) => Element} */
  const figure = (id, name, value, isShort = false) =>
    element("div", { id, class: isShort && "is-short" }, element("dt", {}, name), element("dd", {}, value || "–"));
  const parts = `${placed.toLocaleString("en")} of ${wanted.toLocaleString("en")}`;
  return [
    figure("placed", "Parts placed", wanted > 0 && parts, hasLayout() && placed < wanted),
    (sheets > 0 || rollLength === 0) && figure("sheets", "Sheets", sheets > 0 && String(sheets)),
    rollLength > 0 && figure("roll", "Roll length", rollLengthText(rollLength)),
    figure("utilisation", "Utilisation", stockArea > 0 && percent(partArea / stockArea)),
    figure("time", "Cutting time", review !== null && duration(review.seconds)),
    figure("cost", "Cost", typeof review?.cost === "number" && review.cost.toFixed(2)),
  ];
}

function downloadMenu() {
  const reason = obstacle();
  const { wanted, placed } = totals();
  const cautions = [];
  if (openQuestions() > 0) cautions.push(`The drawings have ${counted(openQuestions(), "open question")}.`);
  if (placed < wanted) cautions.push(`The layout lacks ${counted(wanted - placed, "part")}.`);
  if (page.review?.warnings.length)
    cautions.push(`The cut has ${counted(page.review.warnings.length, "warning")}; see Cut.`);
  const item = (/** @type {string[]} */ [format, name, use]) => {
    const onclick = () => {
      byId("download-button").focus();
      toggleMenu(null);
      return download(format);
    };
    return element(
      "button.menu-item",
      { type: "button", disabled: reason !== null, onclick },
      element("span.name", {}, name),
      " ",
      element("span.detail", {}, use),
    );
  };
  return element(
    "div.menu",
    { role: "group", "aria-label": "Formats" },
    reason === null
      ? cautions.length > 0 && callout("caution", element("p", {}, cautions.join(" ")))
      : callout("note", element("p", {}, reason)),
    FORMATS.map(item),
  );
}
