// Exact t-SNE (van der Maaten and Hinton, 2008), run as a web worker. It takes a list of vectors and posts their
// places in the plane as they settle. The same vectors always give the same picture.

const STEPS = 500;
const EXAGGERATED_STEPS = 120;
const EXAGGERATION = 4;
const MOST_PERPLEXITY = 30;
const REPORT_MS = 150;

addEventListener("message", (/** @type {MessageEvent<number[][]>} */ { data: vectors }) => {
  const size = vectors.length;
  const affinity = affinities(vectors);
  // A small sunflower: spread evenly, with no need of random numbers.
  const places = Float64Array.from({ length: 2 * size }, (_, at) => {
    const point = at >> 1;
    return 1e-3 * Math.sqrt(point / size) * (at % 2 === 0 ? Math.cos : Math.sin)(point * 2.39996);
  });
  const velocity = new Float64Array(2 * size);
  const gains = new Float64Array(2 * size).fill(1);
  const rate = Math.max(2, size / (4 * EXAGGERATION));
  let reported = performance.now();

  for (let step = 0; step < STEPS; step++) {
    const early = step < EXAGGERATED_STEPS;
    gradient(places, affinity, early ? EXAGGERATION : 1).forEach((slope, at) => {
      gains[at] = slope * velocity[at] < 0 ? gains[at] + 0.2 : Math.max(0.01, gains[at] * 0.8);
      velocity[at] = (early ? 0.5 : 0.8) * velocity[at] - rate * gains[at] * slope;
      places[at] += velocity[at];
    });
    if (performance.now() - reported > REPORT_MS) {
      postMessage({ places, settled: false });
      reported = performance.now();
    }
  }
  postMessage({ places, settled: true });
});

/**
 * How much each pair belongs together: a symmetric matrix, by rows, that sums to 1.
 * @param {number[][]} vectors
 */
function affinities(vectors) {
  const size = vectors.length;
  const perplexity = Math.max(1.5, Math.min(MOST_PERPLEXITY, (size - 1) / 3));
  const matrix = new Float64Array(size * size);
  vectors.forEach((from, row) => {
    const distances = vectors.map((to) => to.reduce((sum, value, at) => sum + (value - from[at]) ** 2, 0));
    distances.splice(row, 1);
    neighbourShares(distances, perplexity).forEach((share, at) => {
      const column = at < row ? at : at + 1;
      matrix[row * size + column] += share / (2 * size);
      matrix[column * size + row] += share / (2 * size);
    });
  });
  return matrix;
}

/**
 * A Gaussian over one point's neighbours, with its width found by bisection to give the perplexity.
 * @param {number[]} distances squared
 * @param {number} perplexity
 */
function neighbourShares(distances, perplexity) {
  const nearest = Math.min(...distances);
  const spread = Math.max(...distances) - nearest || 1;
  const scaled = distances.map((distance) => (distance - nearest) / spread);
  let shares = scaled;
  // The bounds are on the logarithm of the Gaussian's precision.
  for (let low = -10, high = 30; high - low > 1e-3;) {
    const middle = (low + high) / 2;
    const precision = Math.exp(middle);
    const weights = scaled.map((distance) => Math.exp(-precision * distance));
    const sum = weights.reduce((a, b) => a + b, 0);
    shares = weights.map((weight) => weight / sum);
    const entropy = Math.log(sum) + precision * shares.reduce((mean, share, at) => mean + share * scaled[at], 0);
    [low, high] = entropy > Math.log(perplexity) ? [middle, high] : [low, middle];
  }
  return shares;
}

/**
 * The gradient of the Kullback-Leibler divergence: neighbours attract, and all points repel.
 * @param {Float64Array} places
 * @param {Float64Array} affinity
 * @param {number} exaggeration
 */
function gradient(places, affinity, exaggeration) {
  const size = places.length / 2;
  const pull = new Float64Array(2 * size);
  const push = new Float64Array(2 * size);
  let total = Number.MIN_VALUE;
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const dx = places[2 * a] - places[2 * b];
      const dy = places[2 * a + 1] - places[2 * b + 1];
      const closeness = a === b ? 0 : 1 / (1 + dx * dx + dy * dy);
      const attraction = affinity[a * size + b] * closeness;
      total += closeness;
      pull[2 * a] += attraction * dx;
      pull[2 * a + 1] += attraction * dy;
      push[2 * a] += closeness * closeness * dx;
      push[2 * a + 1] += closeness * closeness * dy;
    }
  }
  return pull.map((attraction, at) => 4 * (exaggeration * attraction - push[at] / total));
}
