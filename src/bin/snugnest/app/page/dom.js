// Builds elements, and brings those on the page up to date without losing focus, typing or scrolling.
// Text only ever becomes text nodes and attribute values, never markup.

const SVG_TAGS = new Set(["svg", "g", "path", "rect"]);

/** @type {WeakMap<Node, Record<string, unknown>>} */
const propertiesOf = new WeakMap();

/** @param {string} name */
const isProperty = (name) => name.startsWith("on") || name === "value" || name === "checked";

/**
 * @param {string} tag With classes, as in `button.primary`.
 * @param {Record<string, unknown>} attributes Handlers are properties such as `onclick`. `false` leaves one out.
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = SVG_TAGS.has(name)
    ? document.createElementNS("http://www.w3.org/2000/svg", name)
    : document.createElement(name);
  made.append(...nodes(children));
  /** @type {Record<string, unknown>} */
  const properties = {};
  for (const [key, value] of Object.entries(attributes)) {
    if (isProperty(key)) {
      properties[key] = value;
    } else if (value !== false && value !== null && value !== undefined) {
      made.setAttribute(key, value === true ? "" : String(value));
    }
  }
  made.classList.add(...classes);
  Object.assign(made, properties);
  propertiesOf.set(made, properties);
  return made;
}

/**
 * @param {Child[]} children
 * @returns {Node[]}
 */
function nodes(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return nodes(child);
    if (child === false || child === null || child === undefined) return [];
    return [child instanceof Node ? child : document.createTextNode(String(child))];
  });
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {Node} node */
function keyOf(node) {
  if (!(node instanceof Element)) return node.nodeName;
  return `${node.nodeName} ${node.getAttribute("data-key") ?? node.id}`;
}

/**
 * Gives `parent` these children, keeping those that it has of the same tag and key.
 * @param {Node} parent
 * @param {Child[]} children
 */
export function patch(parent, ...children) {
  /** @type {Map<string, ChildNode[]>} */
  const present = new Map();
  for (const child of parent.childNodes) {
    const alike = present.get(keyOf(child)) ?? [];
    alike.push(child);
    present.set(keyOf(child), alike);
  }
  const wanted = nodes(children).map((child) => {
    const kept = present.get(keyOf(child))?.shift();
    return kept ? update(kept, child) : child;
  });
  // Removing first lets those that stay keep their place, and so their focus.
  for (const unused of [...present.values()].flat()) unused.remove();
  let next = parent.firstChild;
  for (const child of wanted) {
    if (child === next) next = next.nextSibling;
    else parent.insertBefore(child, next);
  }
}

/**
 * @param {Node} kept
 * @param {Node} model
 */
function update(kept, model) {
  if (!(kept instanceof Element && model instanceof Element)) {
    if (kept.nodeValue !== model.nodeValue) kept.nodeValue = model.nodeValue;
    return kept;
  }
  for (const name of kept.getAttributeNames()) {
    if (!model.hasAttribute(name)) kept.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (kept.getAttribute(name) !== value) kept.setAttribute(name, value);
  }
  patch(kept, [...model.childNodes]);
  const before = propertiesOf.get(kept) ?? {};
  const after = propertiesOf.get(model) ?? {};
  const isTypedIn = kept instanceof HTMLInputElement && kept === document.activeElement && before.value === after.value;
  for (const name of Object.keys({ ...before, ...after })) {
    if (!(name === "value" && isTypedIn)) Object.assign(kept, { [name]: after[name] ?? null });
  }
  propertiesOf.set(kept, after);
  return kept;
}

/** @param {Event} event Of an input or a select. */
export const valueOf = (event) => /** @type {HTMLInputElement} */ (event.target).value;

/** @param {string} text For screen readers. */
export function speak(text) {
  byId("spoken").textContent = text;
}
