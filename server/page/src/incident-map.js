import { freshContext } from "./dom.js";
import { colours } from "./palette.js";
/** @import { Incident } from "./incident-view.js" */

/** The colours of the left, front and right sensors, and of the left and right wheels. */
export const sideColours = () => ({ left: colours.dangling, front: colours.anchor, right: colours.good });

/**
 * The path that the robot believed, among the known walls, with the ends of all its beams.
 * @param {HTMLCanvasElement} canvas
 * @param {Incident} incident
 * @param {number} step Here the robot and its beams are drawn.
 */
export function drawIncidentMap(canvas, incident, step) {
  const { cellMm, wallMm, radiusMm } = incident.geometry;
  const believed = posesOf(incident, "");
  const truth = posesOf(incident, "true_");
  const pen = freshContext(canvas);
  const xs = [...believed, ...truth].flatMap((pose) => pose?.x ?? []);
  const ys = [...believed, ...truth].flatMap((pose) => pose?.y ?? []);
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = Math.min(canvas.clientWidth / (east - west + 1.6 * cellMm), canvas.clientHeight / (north - south + 1.6 * cellMm));
  pen.fillStyle = colours.unknown;
  pen.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  pen.translate(canvas.clientWidth / 2, canvas.clientHeight / 2);
  pen.scale(scale, -scale);
  pen.translate(-(west + east) / 2, -(south + north) / 2);

  /**
   * @param {({ x: number, y: number } | null)[]} points
   * @param {string} colour
   * @param {number} pixels
   */
  const line = (points, colour, pixels) => {
    pen.beginPath();
    points.forEach((point) => point && pen.lineTo(point.x, point.y));
    Object.assign(pen, { strokeStyle: colour, lineWidth: pixels / scale }).stroke();
  };
  /**
   * @param {{ x: number, y: number, heading: number } | null} pose
   * @param {string} colour
   */
  const body = (pose, colour) => {
    if (pose) {
      const rim = Array.from({ length: 33 }, (_, at) => pointFrom(pose, pose.heading + (at * Math.PI) / 16, radiusMm));
      line([pose, ...rim], colour, 2);
    }
  };

  drawKnownCells(pen, incident.cells, cellMm, wallMm);
  Object.entries(sideColours()).forEach(([side, colour], sensor) => {
    const [ahead, left, bearing] = incident.sensors.slice(3 * sensor);
    pen.fillStyle = colour;
    believed.forEach((pose, at) => {
      const mm = incident.numbers[`${side}_mm`][at];
      if (pose && mm !== null) {
        const from = pointFrom(pointFrom(pose, pose.heading, ahead), pose.heading + Math.PI / 2, left);
        const to = pointFrom(from, pose.heading + bearing, mm);
        pen.globalAlpha = at === step ? 1 : 0.6;
        pen.fillRect(to.x - 1.5 / scale, to.y - 1.5 / scale, 3 / scale, 3 / scale);
        if (at === step) {
          line([from, to], colour, 2.5);
        }
      }
    });
  });
  pen.globalAlpha = 1;
  line(believed, colours.open, 2);
  body(believed[step], colours.open);
  pen.setLineDash([4 / scale, 4 / scale]);
  line(truth, colours.bad, 1.5);
  body(truth[step], colours.bad);
  pen.setLineDash([]);
}

/**
 * @param {Incident} incident
 * @param {string} prefix
 */
function posesOf({ numbers }, prefix) {
  return numbers[`${prefix}x_mm`].map((x, at) =>
    x === null ? null : { x, y: Number(numbers[`${prefix}y_mm`][at]), heading: Number(numbers[`${prefix}heading`][at]) },
  );
}

/**
 * @param {{ x: number, y: number }} from
 * @param {number} angle
 * @param {number} mm
 */
const pointFrom = ({ x, y }, angle, mm) => ({ x: x + mm * Math.cos(angle), y: y + mm * Math.sin(angle) });

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} cells As x, y and walls.
 * @param {number} cellMm
 * @param {number} wallMm
 */
function drawKnownCells(pen, cells, cellMm, wallMm) {
  pen.fillStyle = colours.floor;
  for (let at = 0; at < cells.length; at += 3) {
    pen.fillRect(cells[at] * cellMm - 1, cells[at + 1] * cellMm - 1, cellMm + 2, cellMm + 2);
  }
  pen.fillStyle = colours.muted;
  for (let at = 0; at < cells.length; at += 3) {
    for (const side of [0, 1, 2, 3].filter((bit) => cells[at + 2] & (1 << bit))) {
      const x = (cells[at] + Number(side === 1)) * cellMm - wallMm / 2;
      const y = (cells[at + 1] + Number(side === 0)) * cellMm - wallMm / 2;
      pen.fillRect(x, y, wallMm + (side % 2 ? 0 : cellMm), wallMm + (side % 2 ? cellMm : 0));
    }
  }
}
