import { stepX, stepY } from "./known-map.js";
import { stroke, trace } from "./marks.js";
import { colours, robotColour } from "./palette.js";
/** @import { Camera } from "./camera.js" */
/** @import { Pen, Point } from "./marks.js" */
/** @import { Scene } from "./overlay.js" */

/**
 * The way from the root to a robot, and dotted on to its anchor until it has been there. A broad band shows the moves that it is
 * granted. Returns its length in nodes.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {number} index
 */
export function paintRoute(pen, scene, camera, index) {
  const { snapshot, map, view } = scene;
  const robot = snapshot.robots[index];
  const width = Math.max(2.5, view.markRadius(camera) * 0.4);
  /** @type {(nodes: number[]) => Point[]} */
  const pixels = (nodes) => nodes.map((node) => camera.pixel(view.point(node)));
  // Round corners take many times as long, and on thin lines cannot be seen.
  pen.lineJoin = width > 3 ? "round" : "bevel";
  if (robot.granted !== "" && robot.grantedFrom < snapshot.known.nodes) {
    let [x, y] = view.point(robot.grantedFrom);
    const ahead = [...robot.granted].map((letter) => {
      const side = "NESW".indexOf(letter);
      return camera.pixel([(x += stepX[side]), (y -= stepY[side])]);
    });
    trace(pen, [...pixels([robot.grantedFrom]), ...ahead]);
    pen.globalAlpha = 0.4;
    stroke(pen, robotColour(index), width * 3);
    pen.globalAlpha = 1;
  }
  const way = map.way(0, robot.node);
  trace(pen, way ? [...pixels([0, ...way]), camera.pixel(view.point(robot.node, robot.beyond))] : []);
  stroke(pen, colours.floor, width + 3);
  stroke(pen, robotColour(index), width + 1);
  if (robot.anchor >= 0) {
    const onward = map.way(robot.node, robot.anchor);
    const direct = onward?.length === map.depth[robot.anchor] - map.depth[robot.node];
    trace(pen, onward && direct && !robot.hasReport ? pixels([robot.node, ...onward]) : []);
    stroke(pen, colours.floor, width + 2);
    stroke(pen, colours.anchor, width, [0.1, width * 1.8]);
  }
  return way?.length ?? 0;
}
