// How a drawing is read: its questions, its lines with what is done to them, its sizes and its notes.

import { button, callout, faultAt, fold, segmented, stepper } from "../controls.js";
import { byId, element } from "../dom.js";
import { icon } from "../icons.js";
import { edit } from "../server.js";
import { changed, page, showDrawing, state } from "../store.js";
import { counted } from "../units.js";
import { capitalised, choiceLabel, colourName, sentence } from "../words.js";
import { drawingThumbnail } from "./thumbnail.js";

/** @type {[string, string][]} */
const OPERATIONS = [
  ["cut", "Cut"],
  ["mark", "Mark"],
  ["ignore", "Ignore"],
];

/**
 * @param {PartLine} line
 * @param {string} place
 * @param {string[]} choice
 */
function answer(line, place, choice) {
  showDrawing(line.id);
  return edit(place, { kind: "answer", line: line.id, arguments: choice });
}

/**
 * The handlers that light a remark's lines alone while it is pointed at.
 * @param {Remark} remark
 */
function lighting(remark) {
  const light = (/** @type {Remark | null} */ lit) => () => {
    page.lit = lit;
    changed("stage");
  };
  return { onpointerenter: light(remark), onpointerleave: light(null) };
}

/**
 * What must be seen even while the drawing's card is closed.
 * @param {PartLine} line
 */
export function questions(line) {
  const { doubts, notes, parts } = line.reading;
  const place = `line:${line.id}:answer`;
  const choose = async (/** @type {string[]} */ choice) => {
    await answer(line, place, choice);
    // The button is gone, and the keyboard's place with it.
    if (document.activeElement === document.body) byId(`line-${line.id}`).focus();
  };
  const question = (/** @type {Remark} */ doubt) =>
    element(
      "div.question",
      { role: "group", "aria-label": "Question", "data-key": doubt.message, ...lighting(doubt) },
      element("h4", {}, icon("question"), "Is this what you meant?"),
      element(
        "div.question-body",
        {},
        doubt.lines.length > 0 && drawingThumbnail(line.reading, doubt),
        element("p", {}, sentence(doubt.message)),
      ),
      element(
        "div.choices",
        {},
        doubt.choices.map((choice, index) =>
          button(choiceLabel(choice), () => choose(choice), {
            style: index === 0 ? "in-force" : "",
            title: index === 0 && "As it is read now",
          }),
        ),
      ),
    );
  return [
    parts.length === 0 &&
      callout("fault", element("p", {}, "No closed outline is cut in this drawing, so it has no parts.")),
    doubts.map(question),
    faultAt(place),
    notes
      .filter((note) => note.isGrave || parts.length === 0)
      .map((note) => callout("caution", element("p", lighting(note), sentence(note.message)))),
  ];
}

/** @param {PartLine} line */
export function groupsFold(line) {
  const { groups, parts } = line.reading;
  const place = `line:${line.id}:groups`;
  const hasLayers = groups.some((group) => group.layer !== groups[0].layer);
  const layerName = (/** @type {string} */ layer) => (/^\d+$/.test(layer) ? `Layer ${layer}` : layer);
  const groupRow = (/** @type {LineGroup} */ group) => {
    const name = `${group.layer}, ${group.colour}, ${group.kind}`;
    const colour = hasLayers ? `${colourName(group.colour).toLowerCase()} ` : "";
    const amount =
      group.kind === "line" ? counted(group.count, `${colour}line`) : `${group.count} ${colour}${group.kind}`;
    const canPerforate = group.kind === "dashed" || group.operation === "perforate";
    const operations = canPerforate
      ? [...OPERATIONS, /** @type {[string, string]} */ (["perforate", "Perforate"])]
      : OPERATIONS;
    return element(
      "li.line-group",
      { title: `${name}: ${group.reason}` },
      element(
        "svg.swatch",
        { viewBox: "0 0 1 1", "aria-hidden": "true" },
        element("rect", { width: 1, height: 1, fill: group.colour }),
      ),
      element(
        "span.names",
        {},
        element("span.name", {}, hasLayers ? layerName(group.layer) : colourName(group.colour)),
        element("span.detail", {}, amount),
      ),
      segmented(name, operations, group.operation, (operation) =>
        answer(line, place, [`--${operation}`, group.selector]),
      ),
    );
  };
  const usually = parts.length === 0 || (groups.length > 1 && parts.length <= 3);
  return (
    groups.length > 0 &&
    fold({ key: place, title: "Layers and colours", badge: groups.length, usually }, () => [
      element("ul", {}, groups.map(groupRow)),
      faultAt(place),
    ])
  );
}

/** @param {PartLine} line */
export function notesFold(line) {
  const notes = line.reading.notes.filter((note) => !note.isGrave);
  const items = () =>
    element(
      "ul.notes",
      {},
      notes.map((note) => element("li", lighting(note), sentence(note.message))),
    );
  return notes.length > 0 && fold({ key: `line:${line.id}:notes`, title: "Notes", badge: notes.length }, items);
}

/**
 * How many garments of each size are cut.
 * @param {PartLine} line
 */
export function sizeRows(line) {
  const { sizes } = line.reading;
  if (sizes.length < 2) return null;
  const chosen = line.options.size ?? state.job.settings.size;
  const countOf = (/** @type {string} */ size) => {
    if (!chosen) return 1;
    const counts = chosen
      .map((text) => /^(.*?)(?::(\d+))?$/.exec(text.toLowerCase()) ?? [])
      .filter(([, name]) => name === size.toLowerCase());
    return counts.reduce((sum, [, , count]) => sum + Number(count ?? 1), 0);
  };
  const keyOf = (/** @type {string} */ size) => `line:${line.id}:size:${size}`;
  const sizeRow = (/** @type {string} */ size) => {
    const commit = (/** @type {string} */ typed) => {
      // Another size may have been changed a moment ago, and not be in force yet.
      const textOf = (/** @type {string} */ other) =>
        other === size
          ? typed.trim()
          : ((page.faults.has(keyOf(other)) ? null : page.typed.get(keyOf(other))) ?? String(countOf(other)));
      const values = sizes.filter((other) => Number(textOf(other)) !== 0).map((other) => `${other}:${textOf(other)}`);
      if (values.length > 0) return edit(keyOf(size), { kind: "option", line: line.id, name: "size", values });
      page.faults.set(keyOf(size), "at least one size must be cut");
      return changed();
    };
    const control = { key: keyOf(size), label: `Garments of size ${size}`, value: String(countOf(size)), commit };
    return element("div.size", {}, element("span.name", {}, capitalised(size)), stepper(control));
  };
  return element(
    "div.sizes",
    {},
    element("h4", {}, "Garments per size"),
    element("div.size-list", {}, sizes.map(sizeRow)),
    sizes.map((size) => faultAt(keyOf(size))),
  );
}
