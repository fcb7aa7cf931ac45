import { stroke, trace } from "./marks.js";
import { colours } from "./palette.js";
import { figure } from "./words.js";
/** @import { Camera } from "./camera.js" */
/** @import { Header, Snapshot } from "./format.js" */
/** @import { Pen, Point } from "./marks.js" */
/** @import { Scene } from "./overlay.js" */

/** @type {Record<string, string>} */
const timedRunTexts = { clearing: "robots are moving off the route", driving: "a robot is driving to the goal" };

/**
 * Where the goal cells lie on a maze's view.
 * @param {Header} header
 * @returns {Point[]}
 */
export function goalPoints({ goal = [] }) {
  return Array.from({ length: goal.length >> 1 }, (_, index) => [goal[2 * index], -goal[2 * index + 1]]);
}

/**
 * @param {Pen} pen
 * @param {Point} at
 * @param {number} radius
 */
export function drawGoal(pen, at, radius) {
  for (const ring of [radius, radius / 3]) {
    pen.beginPath();
    pen.arc(...at, ring, 0, 2 * Math.PI);
    stroke(pen, colours.good, 2);
  }
}

/**
 * Paints the goal cells and the best known path to them.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Camera} camera
 */
export function paintGoal(pen, { snapshot, view }, camera) {
  const radius = view.markRadius(camera);
  const pixels = snapshot.path.map((node) => camera.pixel(view.point(node)));
  trace(pen, pixels);
  stroke(pen, colours.good, Math.max(2, radius / 3), snapshot.proven ? [] : [radius / 2, radius / 1.5]);
  goalPoints(snapshot.header).forEach((point) => drawGoal(pen, camera.pixel(point), radius));
}

/**
 * What the Progress card says of the goal.
 * @param {Snapshot} snapshot
 * @returns {[term: string, value: string][]}
 */
export function goalFacts(snapshot) {
  const { timedRun, timedRunMs } = snapshot;
  const run = timedRunMs === null ? (timedRunTexts[timedRun] ?? timedRun) : `${(timedRunMs / 1000).toFixed(2)} s to the goal`;
  return [
    ["Path", pathText(snapshot)],
    ["Timed run", run],
  ];
}

/** @param {Snapshot} snapshot */
function pathText({ path, proven }) {
  if (path.length === 0) {
    return proven ? "none: the goal is walled off" : "none yet";
  }
  return `length ${figure(path.length - 1)}, ${proven ? "proven shortest" : "not yet proven shortest"}`;
}
