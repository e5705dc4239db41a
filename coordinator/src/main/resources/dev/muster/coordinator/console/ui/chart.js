import { fill, h, loadLibrary } from "./dom.js";
import { failure } from "./states.js";
import { number } from "./words.js";

/** @typedef {ReturnType<typeof palette>} Palette */

/**
 * An ECharts plot that follows its element's size and the theme, and is freed when the signal aborts.
 * @param {string} description for those who cannot see it
 * @param {AbortSignal} signal
 * @param {(index: number) => void} [onPick] takes the index of a point that was clicked
 */
export function chart(description, signal, onPick) {
  const element = h("div", { class: "chart", role: "img", "aria-label": description });
  /** @type {EChartsInstance | undefined} */
  let instance;
  /** @type {((colors: Palette) => ChartOption) | undefined} */
  let describe;

  function paint() {
    if (instance && describe) {
      const colors = palette();
      const { tooltip, ...option } = describe(colors);
      instance.setOption({
        animation: false,
        textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
        grid: { left: 8, right: 20, top: 30, bottom: 26, containLabel: true },
        tooltip: {
          confine: true,
          className: "tooltip",
          backgroundColor: colors.text,
          borderWidth: 0,
          padding: [4, 8],
          textStyle: { color: colors.surface, fontSize: 13 },
          ...tooltip,
        },
        ...option,
      });
    }
  }

  const sizes = new ResizeObserver(() => {
    if (instance) {
      instance.resize();
      paint();
    } else if (element.clientWidth > 0) {
      instance = window.echarts.init(element);
      instance.on("click", ({ dataIndex }) => onPick?.(dataIndex));
      paint();
    }
  });
  loadLibrary("echarts.js").then(
    () => signal.aborted || sizes.observe(element),
    (error) => fill(element, failure(error)),
  );
  addEventListener("themechange", paint, { signal });
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    instance?.dispose();
    instance = undefined;
  });

  return {
    element,
    /** @param {(colors: Palette) => ChartOption} option */
    draw(option) {
      describe = option;
      paint();
    },
  };
}

/**
 * A quiet axis of numbers.
 * @param {Palette} colors
 * @param {"x" | "y"} direction
 * @param {string} name
 * @param {(value: number) => string} [formatter]
 */
export function axis(colors, direction, name, formatter = number) {
  const across = direction === "x";
  return /** @type {const} */ ({
    type: "value",
    name,
    nameLocation: across ? "middle" : "end",
    nameGap: across ? 32 : 14,
    nameTextStyle: { color: colors.muted, align: across ? "center" : "left" },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitNumber: 4,
    axisLabel: { margin: 12, color: colors.muted, formatter, hideOverlap: true },
    splitLine: { show: !across, lineStyle: { color: colors.line } },
  });
}

/**
 * A tooltip of plain text. ECharts would take a string for HTML, so it gets an element.
 * @param {(point: {dataIndex: number, seriesIndex: number}) => string} text
 * @param {"item" | "axis"} [trigger]
 * @returns {ChartOption["tooltip"]}
 */
export function textTooltip(text, trigger = "item") {
  return {
    trigger,
    formatter(points) {
      const [{ dataIndex, seriesIndex = 0 }] = [points].flat();
      return h("span", {}, text({ dataIndex, seriesIndex }));
    },
  };
}

/** The style sheet's colours as they are now. A canvas cannot read CSS variables. */
function palette() {
  const probe = document.body.appendChild(h("span"));
  const color = (/** @type {string} */ name) => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const colors = {
    text: color("text"),
    muted: color("muted"),
    line: color("line"),
    surface: color("surface"),
    accent: color("accent"),
    contrast: color("contrast"),
  };
  probe.remove();
  return colors;
}
