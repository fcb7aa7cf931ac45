import { freshContext } from "./dom.js";
import { sideColours } from "./incident-map.js";
import { colours } from "./palette.js";
/** @import { Incident } from "./incident-view.js" */

/** Room for the scales, in pixels. */
const plotGutter = 40;
const plotHeading = 16;

/** A column's name starts with its side, which gives it its colour. */
const incidentPlots = [
  { title: "Distance, mm", columns: ["left_mm", "front_mm", "right_mm"], mostCells: 2.5 },
  { title: "Wheel speed, mm/s", columns: ["left_mm_per_s", "right_mm_per_s"] },
  { title: "Duty", columns: ["left_duty", "right_duty"] },
  { title: "Step, ms", columns: ["step_ms"] },
  { title: "Battery, V", columns: ["battery_v"] },
];

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Incident} incident
 * @returns {(time: number | null) => number}
 */
function placeOfTime(canvas, { numbers, t }) {
  const start = Number(numbers.t_ms[0]);
  return (time) => plotGutter + ((Number(time) - start) / (t - start || 1)) * (canvas.clientWidth - plotGutter - 8);
}

/**
 * The step nearest to a point of the plots.
 * @param {HTMLCanvasElement} canvas
 * @param {Incident} incident
 * @param {number} x
 */
export function stepUnder(canvas, incident, x) {
  const misses = incident.numbers.t_ms.map(placeOfTime(canvas, incident)).map((place) => Math.abs(place - x));
  return misses.indexOf(Math.min(...misses));
}

/**
 * Plots one above another, on one axis of time. They are tinted from where the cause shows.
 * @param {HTMLCanvasElement} canvas
 * @param {Incident} incident
 * @param {number} step The cursor's.
 */
export function drawIncidentPlots(canvas, incident, step) {
  const { numbers, t, causeT } = incident;
  const pen = freshContext(canvas);
  const xOf = placeOfTime(canvas, incident);
  const plots = incidentPlots.filter(({ columns }) => columns.some((name) => numbers[name].some((value) => value !== null)));
  const height = (canvas.clientHeight - plotHeading) / plots.length;
  /** @type {Record<string, string>} */
  const sides = sideColours();
  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {CanvasTextAlign} textAlign
   */
  const write = (text, x, y, textAlign, fillStyle = colours.muted) =>
    Object.assign(pen, { font: "11px system-ui, sans-serif", textAlign, fillStyle }).fillText(text, x, y);

  plots.forEach(({ title, columns, mostCells = Infinity }, row) => {
    const [top, bottom] = [row * height + plotHeading, (row + 1) * height - 2];
    const values = columns.flatMap((name) => numbers[name]).map(Number);
    const least = Math.min(0, ...values);
    const most = Math.min(mostCells * incident.geometry.cellMm, Math.max(least + 0.1, ...values));
    /** @param {number} value */
    const yOf = (value) => bottom - ((Math.min(value, most) - least) / (most - least)) * (bottom - top);
    if (causeT !== undefined) {
      Object.assign(pen, { fillStyle: colours.tint }).fillRect(xOf(causeT), top, xOf(t) - xOf(causeT), bottom - top);
    }
    Object.assign(pen, { fillStyle: colours.line }).fillRect(plotGutter, yOf(0), xOf(t) - plotGutter, 1);
    write(title, plotGutter, top - 4, "left", colours.ink);
    write(String(Number(most.toPrecision(2))), plotGutter - 4, top + 8, "right");
    write(String(Number(least.toPrecision(2))), plotGutter - 4, bottom, "right");
    columns.forEach((name, place) => {
      const colour = sides[name.split("_")[0]] ?? colours.open;
      write(String(numbers[name][step] ?? "–"), xOf(t) - 46 * (columns.length - 1 - place), top - 4, "right", colour);
      pen.beginPath();
      numbers[name].forEach((value, at, all) => {
        if (value !== null) {
          // A missing sample leaves a gap, and a sample between two gaps is a dot.
          const from = at > 0 && all[at - 1] !== null ? at - 1 : at;
          pen.moveTo(xOf(numbers.t_ms[from]) - 0.1, yOf(Number(all[from])));
          pen.lineTo(xOf(numbers.t_ms[at]), yOf(value));
        }
      });
      Object.assign(pen, { strokeStyle: colour, lineWidth: 1.5 }).stroke();
    });
    Object.assign(pen, { fillStyle: colours.ink }).fillRect(xOf(numbers.t_ms[step]), top, 1, bottom - top);
  });

  const seconds = 2 * Math.ceil((t - Number(numbers.t_ms[0])) / 12_000 + 0.01);
  for (let ago = 0; xOf(t - 1000 * ago) >= plotGutter; ago += seconds) {
    write(ago ? `−${ago} s` : "0", xOf(t - 1000 * ago), canvas.clientHeight - 3, "center");
  }
}
