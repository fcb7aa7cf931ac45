import { stroke, trace } from "./marks.js";
import { colours } from "./palette.js";
/** @import { Camera } from "./camera.js" */
/** @import { Header } from "./format.js" */
/** @import { Pen, Point } from "./marks.js" */
/** @import { Scene } from "./overlay.js" */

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
 * Paints the goal cells, the best known path to them, and the route of a timed run, which may be longer.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Camera} camera
 */
export function paintGoal(pen, { snapshot, view }, camera) {
  const radius = view.markRadius(camera);
  const pixels = snapshot.path.map((node) => camera.pixel(view.point(node)));
  trace(pen, pixels);
  stroke(pen, colours.good, Math.max(2, radius / 3), snapshot.proven ? [] : [radius / 2, radius / 1.5]);
  trace(
    pen,
    snapshot.route.map((node) => camera.pixel(view.point(node))),
  );
  stroke(pen, colours.dangling, Math.max(1.5, radius / 5));
  goalPoints(snapshot.header).forEach((point) => drawGoal(pen, camera.pixel(point), radius));
}
