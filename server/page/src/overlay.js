import { paintGoal } from "./goal.js";
import { stepX, stepY } from "./known-map.js";
import { drawAnchor, drawDispute, drawRobot, drawRoot, stroke, trace, write } from "./marks.js";
import { colours, robotColour } from "./palette.js";
import { isOffFloor, labelsOf, troubleOf } from "./words.js";
/** @import { Camera } from "./camera.js" */
/** @import { KnownMap } from "./known-map.js" */
/** @import { Snapshot } from "./format.js" */
/** @import { Pen, Point } from "./marks.js" */
/** @import { MazeView } from "./maze-view.js" */
/** @import { Sprite } from "./sprite.js" */
/** @import { TreeView } from "./tree-view.js" */
/** @typedef {{ snapshot: Snapshot, map: KnownMap, view: MazeView | TreeView, sprites: Sprite[] }} Scene */

/** Up to so many, robots stay large enough for their numbers however small the cells. */
const mostNumbered = 16;

/**
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {number} index
 * @returns {Point}
 */
export function robotPixel({ view, sprites }, camera, index) {
  const { at, aside } = sprites[index];
  const r = view.markRadius(camera);
  const [x, y] = camera.pixel(at ?? [0, 0]);
  return [x + aside[0] * r, y + aside[1] * r];
}

/**
 * @param {Snapshot} snapshot
 * @param {number} index
 */
const isShown = ({ header, robots }, index) => (header.floor ? robots[index].x > 0 : !isOffFloor(robots[index]));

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
  drawRoot(pen, camera.pixel(view.point(0)), Math.max(7, r * 0.95));
  snapshot.anchors.forEach((node) => drawAnchor(pen, camera.pixel(view.point(node)), Math.max(7, r * 1.4)));
  if (snapshot.robots[selected]?.anchor >= 0) {
    const [x, y] = camera.pixel(view.point(snapshot.robots[selected].anchor));
    const size = Math.max(7, r * 1.4);
    const side = x > camera.width / 2 ? -1 : 1;
    drawAnchor(pen, [x, y], size);
    const align = side > 0 ? "left" : "right";
    write(pen, [x + side * (size + 10), y - size], "its anchor", { colour: colours.anchor, halo: colours.card, align });
  }
  paintDisputes(pen, snapshot.disputed, camera);

  // Those that need a look come last, so that nothing hides them.
  const rank = snapshot.robots.map((robot, index) => (index === selected ? 2 : troubleOf(robot) ? 1 : 0));
  for (const index of [...rank.keys()].filter((each) => isShown(snapshot, each)).sort((a, b) => rank[a] - rank[b])) {
    const robot = snapshot.robots[index];
    const at = robotPixel(scene, camera, index);
    const size = index === selected ? Math.max(r, 9) : Math.max(r, snapshot.robots.length <= mostNumbered ? 7.5 : 0);
    if (index === selected) {
      pen.beginPath();
      pen.arc(...at, size + 5, 0, 2 * Math.PI);
      stroke(pen, colours.ink, 2.5);
    }
    if (snapshot.header.floor) {
      const radians = (robot.heading * Math.PI) / 180;
      trace(pen, [at, [at[0] + (size + 5) * Math.cos(radians), at[1] - (size + 5) * Math.sin(radians)]]);
      stroke(pen, colours.ink, 3);
    }
    drawRobot(pen, at, size, {
      label: labelsOf(snapshot)[index],
      colour: robotColour(index),
      trouble: troubleOf(robot),
      away: robot.state === "away",
    });
  }
  for (const { at, crowd } of scene.sprites) {
    if (at && crowd > 0) {
      write(pen, camera.pixel(at), `${crowd} here`, { size: 12, colour: colours.ink, halo: colours.card });
    }
  }
}
