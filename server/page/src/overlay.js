import { paintGoal } from "./goal.js";
import { stepX, stepY } from "./known-map.js";
import { drawAnchor, drawDispute, drawRoot, stroke, trace, write } from "./marks.js";
import { colours } from "./palette.js";
import { paintRobots } from "./robot-marks.js";
/** @import { Camera } from "./camera.js" */
/** @import { KnownMap } from "./known-map.js" */
/** @import { Snapshot } from "./format.js" */
/** @import { Pen } from "./marks.js" */
/** @import { MazeView } from "./maze-view.js" */
/** @import { Sprite } from "./sprite.js" */
/** @import { TreeView } from "./tree-view.js" */
/** @typedef {{ snapshot: Snapshot, map: KnownMap, view: MazeView | TreeView, sprites: Sprite[] }} Scene */

/**
 * The newest is A, as in the Walls card, and lies on top.
 * @param {Pen} pen
 * @param {number[]} disputed
 * @param {Camera} camera
 */
function paintDisputes(pen, disputed, camera) {
  for (let at = 0; at < disputed.length; at += 3) {
    const [x, y, side] = disputed.slice(at, at + 3);
    const newer = (disputed.length - at) / 3 - 1;
    drawDispute(pen, camera.pixel([x + stepX[side] / 2, -y - stepY[side] / 2]), String.fromCharCode("A".charCodeAt(0) + newer));
  }
}

/**
 * Paints all that moves, over the map.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {number} selected
 */
export function paintOverlay(pen, scene, camera, selected) {
  const { snapshot, view } = scene;
  const r = view.markRadius(camera);
  if (!view.square && snapshot.workingDepth !== null && snapshot.anchors.length > 0) {
    const y = camera.pixel([0, snapshot.workingDepth])[1];
    trace(pen, [
      [0, y],
      [camera.width, y],
    ]);
    stroke(pen, colours.anchor, 1, [5, 5]);
    write(pen, [4, y - 10], `working depth ${snapshot.workingDepth}`, { colour: colours.anchor, align: "left", halo: colours.card });
  }
  paintGoal(pen, scene, camera);
  drawRoot(pen, camera.pixel(view.point(0)), Math.max(9, r * 1.1));
  snapshot.anchors.forEach((node) => drawAnchor(pen, camera.pixel(view.point(node)), Math.max(7, r * 1.4)));
  if (snapshot.robots[selected]?.anchor >= 0) {
    const [x, y] = camera.pixel(view.point(snapshot.robots[selected].anchor));
    const size = Math.max(7, r * 1.4);
    const side = x > camera.width / 2 ? -1 : 1;
    drawAnchor(pen, [x, y], size);
    const align = side > 0 ? "left" : "right";
    write(pen, [x + side * (size + 26), y - size], "its anchor", { colour: colours.anchor, halo: colours.card, align });
  }
  paintDisputes(pen, snapshot.disputed, camera);
  paintRobots(pen, scene, camera, selected);
  for (const { at, crowd } of scene.sprites) {
    if (at && crowd > 0) {
      write(pen, camera.pixel(at), `${crowd} here`, { size: 12, colour: colours.ink, halo: colours.card });
    }
  }
}
