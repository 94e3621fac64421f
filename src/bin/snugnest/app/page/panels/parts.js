// The drawings of the job, each with its parts and their options.

import { button, callout, faultAt, fold, iconButton, input, isOpen, row, stepper, toggling } from "../controls.js";
import { element } from "../dom.js";
import { chooseParts } from "../files.js";
import { icon } from "../icons.js";
import { firstColourOf, optionsAt, titleOf } from "../job.js";
import { edit } from "../server.js";
import { changed, page, setup, showDrawing, state } from "../store.js";
import { counted, lengthText, sizeText, unit, withUnit } from "../units.js";
import { sentence } from "../words.js";
import { optionRow } from "./option-row.js";
import { groupsFold, notesFold, questions, sizeRows } from "./reading.js";
import { drawingThumbnail, partThumbnail } from "./thumbnail.js";

/** More rows than this are shown only on request, since each change draws them all. */
const MAX_ROWS = 100;

/** With more drawings than this, their cards start closed. */
const MAX_OPEN_CARDS = 2;

/** The settings of reading that have controls of their own, or are the whole job's. */
const SET_ELSEWHERE = ["cut", "mark", "ignore", "perforate", "size", "tolerance", "strict"];

export function partsPanel() {
  const { lines, materialNames } = state.job;
  const addRectangle = async () => {
    await edit("parts", { kind: "add-rectangle" });
    const added = state.job.lines.at(-1);
    if (added?.source.kind !== "rectangle") return;
    page.folds.set(`line:${added.id}`, true);
    showDrawing(added.id);
    requestAnimationFrame(() => document.getElementById(`line-${added.id}`)?.focus());
  };
  return [
    element(
      "div.panel-head",
      {},
      element("h2", { id: "parts-heading" }, "Parts"),
      button("Rectangle", addRectangle, { icon: "add", style: "plain small", "aria-label": "Add a rectangle" }),
      button("Files", chooseParts, { icon: "add", style: "small", "aria-label": "Add files" }),
    ),
    element(
      "div.panel-body",
      {},
      faultAt("parts"),
      page.notices.map(notice),
      lines.length === 0 && element("p.hint", {}, "Drawings and their parts will be listed here."),
      limited("lines", lines, (line, index) => [materialHeading(line, lines[index - 1]), card(line)]),
      element(
        "datalist",
        { id: "materials" },
        materialNames.map((value) => element("option", { value })),
      ),
    ),
  ];
}

/** @param {typeof page.notices[number]} shown */
function notice(shown) {
  const dismiss = () => {
    page.notices = page.notices.filter((other) => other !== shown);
    changed();
  };
  return callout(
    shown.isFault ? "fault" : "note",
    element("p", {}, sentence(shown.text)),
    iconButton("close", "Dismiss", dismiss),
  );
}

/**
 * @template Item
 * @param {string} name
 * @param {Item[]} items
 * @param {(item: Item, index: number) => Child} make
 */
function limited(name, items, make) {
  const key = `${name}:all`;
  const shown = isOpen(key) ? items : items.slice(0, MAX_ROWS);
  return [
    element("ul", { "data-key": name }, shown.map(make)),
    shown.length < items.length && element("button.plain.more", toggling(key), `Show all ${items.length}`),
  ];
}

/**
 * @param {PartLine} line
 * @param {PartView | null} part
 * @param {string} name
 */
function option(line, part, name) {
  const key = `line:${line.id}:${part ? `part:${part.name}:` : ""}${name}`;
  return {
    key,
    values: (part ? optionsAt(line.parts, part.name) : line.options)[name],
    commit: (/** @type {string[]} */ values) =>
      edit(key, { kind: "option", line: line.id, part: part?.name, name, values }),
  };
}

/**
 * @param {PartLine} line
 * @param {PartView | null} part
 * @param {string} name
 * @param {string} label
 * @param {string} usual
 * @returns {import("../controls.js").Control}
 */
function textControl(line, part, name, label, usual = "") {
  const { key, values, commit } = option(line, part, name);
  return { key, label, value: values?.[0] ?? usual, commit: (text) => commit([text]) };
}

/** @param {PartLine} line */
function card(line) {
  const { parts } = line.reading;
  const [title, key] = [titleOf(line), `line:${line.id}`];
  const usually = state.job.lines.length <= MAX_OPEN_CARDS;
  const quantity = {
    ...textControl(line, null, "quantity", `Quantity of ${title}`, "1"),
    help: "How many, or “fill” for as many as fit",
  };
  const isShown = page.view === "drawing" && shownLine() === line;
  return element(
    "li.card",
    { "data-key": key, class: isShown && "is-shown" },
    element(
      "div.item",
      {},
      element(
        "button.item-name",
        { type: "button", id: `line-${line.id}`, title, onclick: () => showDrawing(line.id) },
        parts.length === 1 ? partThumbnail(parts[0], firstColourOf(line)) : drawingThumbnail(line.reading),
        element("span.names", {}, element("span.name", {}, title), element("span.detail", {}, summary(line))),
      ),
      stepper(quantity),
      element(
        "button.plain.square.fold-head",
        { ...toggling(key, usually), "aria-label": `Details of ${title}` },
        icon("chevron"),
      ),
    ),
    faultAt(quantity.key),
    questions(line),
    isOpen(key, usually) && element("div.card-body", { "data-key": "body" }, details(line)),
  );
}

/**
 * Wherever the material changes, as it does down a cut list.
 * @param {PartLine} line
 * @param {PartLine | undefined} above
 */
function materialHeading(line, above) {
  const material = line.options.material?.[0];
  return (
    material !== above?.options.material?.[0] &&
    element("li.material", { "data-key": `material:${line.id}` }, material ?? "No material")
  );
}

/** The line whose drawing the stage shows. */
export const shownLine = () => state.job.lines.find((line) => line.id === page.line) ?? state.job.lines.at(0);

/** @param {PartLine} line */
function summary(line) {
  const { parts } = line.reading;
  const count = parts.reduce(
    (sum, part) => sum + (Number(optionsAt(line.parts, part.name).quantity?.[0] ?? part.quantity) || 0),
    0,
  );
  const what = count === 1 && parts.length === 1 ? sizeText(parts[0].size) : `Set of ${counted(count, "part")}`;
  return parts.length === 0 ? "No parts" : what;
}

/** @param {PartLine} line */
function details(line) {
  const { source, reading } = line;
  const isSingle =
    reading.parts.length === 1 && reading.parts[0].quantity === 1 && Object.keys(line.parts).length === 0;
  const readingRow = (/** @type {Setting} */ setting) =>
    optionRow(setting, { ...option(line, null, setting.name), inherited: state.job.settings[setting.name] });
  const ofReading = setup.reading.filter(({ name }) => !SET_ELSEWHERE.includes(name));
  const countSet = (/** @type {Setting[]} */ settings) => {
    const count = settings.filter(({ name }) => name in line.options && name !== "quantity" && name !== "name").length;
    return count > 0 && `${count} set`;
  };
  const remove = () => edit("parts", { kind: "remove-line", line: line.id });
  return [
    source.kind === "rectangle" && [sideRow(line, "length", source.length), sideRow(line, "width", source.width)],
    sizeRows(line),
    groupsFold(line),
    fold(
      { key: `line:${line.id}:options`, title: "Material and turning", badge: countSet(setup.part), usually: isSingle },
      () => optionRows(line, null),
    ),
    reading.drawn &&
      fold({ key: `line:${line.id}:reading`, title: "Unit and repairs", badge: countSet(ofReading) }, () =>
        ofReading.map(readingRow),
      ),
    notesFold(line),
    !isSingle &&
      reading.parts.length > 0 &&
      fold(
        {
          key: `line:${line.id}:parts`,
          title: "Parts in a set",
          badge: reading.parts.length,
          usually: reading.sizes.length < 2,
        },
        () => limited(`line:${line.id}:parts`, reading.parts, (part, index) => partRow(line, part, index)),
      ),
    button("Remove", remove, { icon: "bin", style: "plain small remove", "aria-label": `Remove ${titleOf(line)}` }),
  ];
}

/**
 * @param {PartLine} line
 * @param {"length" | "width"} name
 * @param {number} millimetres
 */
function sideRow(line, name, millimetres) {
  const { key, commit } = option(line, null, name);
  const label = name === "length" ? "Length" : "Width";
  const control = {
    key,
    label,
    value: lengthText(millimetres),
    suffix: unit(),
    commit: (/** @type {string} */ text) => commit([withUnit(text)]),
  };
  return row(control, input(control));
}

/**
 * @param {PartLine} line
 * @param {PartView} part
 * @param {number} index
 */
function partRow(line, part, index) {
  const key = `line:${line.id}:part:${part.name}`;
  const options = optionsAt(line.parts, part.name);
  const name = options.name?.[0] ?? part.name;
  const quantity = textControl(line, part, "quantity", `Copies of ${name} in a set`, String(part.quantity));
  return element(
    "li.part",
    { "data-key": key, class: quantity.value === "0" && "is-left-out" },
    element(
      "div.item",
      {},
      partThumbnail(part, firstColourOf(line) + index),
      element(
        "span.names",
        { title: name },
        element("span.name", {}, shortName(line, name)),
        element("span.detail", {}, [sizeText(part.size), ...(options.material ?? [])].join(" · ")),
      ),
      stepper(quantity),
      element(
        "button.plain.square.fold-head",
        { ...toggling(key), "aria-label": `Options of ${name}` },
        icon("chevron"),
      ),
    ),
    faultAt(quantity.key),
    isOpen(key) && element("div.fold-body", { "data-key": "options" }, optionRows(line, part)),
  );
}

/**
 * A numbered part of a drawing with a long name would show all but its number.
 * @param {PartLine} line
 * @param {string} name
 */
function shortName(line, name) {
  const [, stem, number] = /^(.{12,})-(\d+)$/.exec(name) ?? [];
  return stem && titleOf(line).startsWith(stem) ? `Part ${number}` : name;
}

/**
 * Those of one part, or of all the line's.
 * @param {PartLine} line
 * @param {PartView | null} part
 */
function optionRows(line, part) {
  const above = part ? "As the drawing" : "As the job";
  const material = {
    ...textControl(line, part, "material", "Material"),
    list: "materials",
    placeholder: (part && line.options.material?.[0]) || "any",
  };
  /** @type {Record<string, {usual?: string, label?: string, help?: string} | undefined>} */
  const wording = {
    name: { usual: part?.name ?? "automatic" },
    priority: { usual: "0" },
    rotations: { usual: above, help: "The angles at which it may lie" },
    mirror: { usual: above, label: "May be flipped" },
    grain: { usual: (part ? [part] : line.reading.parts).some(({ grain }) => grain !== null) ? "as drawn" : "none" },
    quality: { usual: "flawless" },
  };
  const optionOf = (/** @type {Setting} */ setting) => {
    const { help = setting.help, ...words } = wording[setting.name] ?? {};
    return optionRow({ ...setting, help }, { ...option(line, part, setting.name), ...words });
  };
  return [row(material, input(material)), setup.part.filter(({ name }) => name !== "quantity").map(optionOf)];
}
