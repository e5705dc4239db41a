/** @typedef {{x: number, y: number, width: number, height: number}} Box */

const GAP = 3;

/**
 * Finds each marked point's label a place beside it that covers no marked point and no other label.
 * @param {{x: number, y: number, width: number}[]} points their centres, and the widths of their labels, in pixels
 * @param {{symbol: number, line: number, width: number, height: number}} sizes of a point, a label's line and the plot
 * @returns {(Box | undefined)[]} nothing for a label that has no room
 */
export function placeLabels(points, { symbol, line, width: plotWidth, height: plotHeight }) {
  const reach = symbol / 2 + GAP;
  /** @type {Box[]} */
  const taken = points.map(({ x, y }) => ({ x: x - symbol / 2, y: y - symbol / 2, width: symbol, height: symbol }));
  return points.map(({ x, y, width }) => {
    const [right, left, middle] = [x + reach, x - reach - width, x - width / 2];
    const [level, above, below] = [y - line / 2, y - reach - line, y + reach];
    const place = [
      [right, level],
      [left, level],
      [middle, above],
      [middle, below],
      [right, above],
      [right, below],
      [left, above],
      [left, below],
    ]
      .map(([across, down]) => ({ x: across, y: down, width, height: line }))
      .filter((box) => box.x >= 0 && box.y >= 0 && box.x + width <= plotWidth && box.y + line <= plotHeight)
      .find((box) => !taken.some((other) => overlap(box, other)));
    if (place) {
      taken.push(place);
    }
    return place;
  });
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
