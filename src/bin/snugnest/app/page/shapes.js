// The server's lines of [x, y, bulge] as paths to draw. No rule of nesting is judged here.

/** Points along an arc, for its box. An arc is at most half a circle, so the box is out by under 1% of the radius. */
const ARC_SAMPLES = 16;

/** @returns {Box} */
export const emptyBox = () => ({ left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity });

/**
 * @param {Box} box
 * @param {Point} point
 */
export function include(box, [x, y]) {
  box.left = Math.min(box.left, x);
  box.right = Math.max(box.right, x);
  box.bottom = Math.min(box.bottom, y);
  box.top = Math.max(box.top, y);
}

/** @type {(box: Box) => Point} */
export const middleOf = (box) => [(box.left + box.right) / 2, (box.bottom + box.top) / 2];

/** @type {(box: Box) => Point} */
export const sizeOf = (box) => [box.right - box.left, box.top - box.bottom];

/**
 * The point at a share of the way along a line or arc.
 * @param {Vertex} start
 * @param {Point} end
 * @param {number} share
 * @returns {Point}
 */
export function pointAlong([x, y, bulge], [endX, endY], share) {
  const halfSweep = 2 * Math.atan(bulge);
  // The chord to that point is the whole chord, shortened and turned back.
  const scale = bulge === 0 ? share : Math.sin(halfSweep * share) / Math.sin(halfSweep);
  const turn = halfSweep * (share - 1);
  const [across, up] = [(endX - x) * scale, (endY - y) * scale];
  return [x + across * Math.cos(turn) - up * Math.sin(turn), y + across * Math.sin(turn) + up * Math.cos(turn)];
}

/** @param {Vertex[][]} lines */
export function boxOf(lines) {
  const box = emptyBox();
  for (const line of lines) {
    line.forEach((vertex, index) => {
      const [x, y] = line[(index + 1) % line.length];
      const samples = vertex[2] === 0 ? 1 : ARC_SAMPLES;
      for (let sample = 0; sample < samples; sample++) include(box, pointAlong(vertex, [x, y], sample / samples));
    });
  }
  return box;
}

/**
 * The SVG command for one side.
 * @param {Vertex} start
 * @param {number} endX
 * @param {number} endY
 */
export function sideData([x, y, bulge], endX, endY) {
  if (bulge === 0) return `L${endX} ${endY}`;
  const radius = (Math.hypot(endX - x, endY - y) * (1 + bulge * bulge)) / (4 * Math.abs(bulge));
  return `A${radius} ${radius} 0 ${Math.abs(bulge) > 1 ? 1 : 0} ${bulge > 0 ? 1 : 0} ${endX} ${endY}`;
}

/**
 * @param {Vertex[][]} lines
 * @param {boolean} areClosed
 */
export function pathData(lines, areClosed) {
  let data = "";
  for (const line of lines.filter((vertices) => vertices.length > 0)) {
    data += `M${line[0][0]} ${line[0][1]}`;
    for (let index = 0; index < line.length - (areClosed ? 0 : 1); index++) {
      const [x, y] = line[(index + 1) % line.length];
      data += sideData(line[index], x, y);
    }
    if (areClosed) data += "Z";
  }
  return data;
}

/**
 * Remembers what a function makes of each object.
 * @template {object} Key
 * @template Value
 * @param {(key: Key) => Value} make
 * @returns {(key: Key) => Value}
 */
export function remembering(make) {
  /** @type {WeakMap<Key, Value>} */
  const made = new WeakMap();
  return (key) => {
    const value = made.get(key) ?? make(key);
    made.set(key, value);
    return value;
  };
}

export const partShape = remembering((/** @type {PartView} */ part) => {
  const box = boxOf(part.contours.slice(0, 1));
  const bodyData = pathData(part.contours, true);
  const dots = part.points.map(([x, y]) => `M${x - 1} ${y}h2M${x} ${y - 1}v2`).join("");
  const marksData = pathData(part.marks, false) + dots;
  return {
    box,
    middle: middleOf(box),
    radius: Math.hypot(...sizeOf(box)) / 2,
    bodyData,
    marksData,
    body: new Path2D(bodyData),
    outline: new Path2D(pathData(part.contours.slice(0, 1), true)),
    cuts: new Path2D(bodyData + pathData(part.slits, false)),
    marks: marksData ? new Path2D(marksData) : null,
  };
});

export const stockShape = remembering((/** @type {StockView} */ stock) => ({
  box: stock.rim && boxOf([stock.rim]),
  rim: stock.rim && new Path2D(pathData([stock.rim], true)),
  defects: new Path2D(pathData(stock.defects, true)),
  zones: stock.zones.map(({ quality, outline }) => ({
    quality,
    path: new Path2D(pathData([outline], true)),
    middle: middleOf(boxOf([outline])),
  })),
}));

/** What a drawing holds, and the box round it. An instance's parts all lie on one spot, so only its first is shown. */
export const drawnShape = remembering((/** @type {Reading} */ reading) => {
  const parts = reading.drawn ?? reading.parts.slice(0, 1);
  const outlines = parts.map((part) => part.contours[0]);
  const doubted = reading.doubts.flatMap((doubt) => doubt.lines);
  const box = boxOf([...outlines, ...(reading.loose ?? []), ...doubted]);
  return {
    parts,
    box: Number.isFinite(box.left) ? box : null,
    loose: new Path2D(pathData(reading.loose ?? [], false)),
  };
});
