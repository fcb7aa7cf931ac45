import { distance } from "./gestures.js";
import { drawRobot, stroke, trace, write } from "./marks.js";
import { colours, robotColour } from "./palette.js";
import { isOffFloor, labelsOf, troubleOf } from "./words.js";
/** @import { Camera } from "./camera.js" */
/** @import { Pen, Point } from "./marks.js" */
/** @import { Scene } from "./overlay.js" */
/** @typedef {{ index: number, at: Point, size: number }} RobotMark */

/** Up to so many, robots stay large enough for their numbers however small the cells, and are moved off each other. */
const mostNumbered = 16;
const captionHeight = 15;

/**
 * Where each robot that is on the map is drawn, in pixels.
 * @param {Scene} scene
 * @param {Camera} camera
 * @returns {RobotMark[]}
 */
export function robotMarks({ snapshot, view, sprites }, camera) {
  const { header, robots } = snapshot;
  const few = robots.length <= mostNumbered;
  const size = Math.max(view.markRadius(camera), few ? 8 : 0);
  const marks = robots.flatMap((robot, index) => {
    const { at, aside } = sprites[index];
    const [x, y] = camera.pixel(at ?? [0, 0]);
    /** @type {RobotMark} */
    const mark = { index, at: [x + aside[0] * size, y + aside[1] * size], size };
    return (header.floor ? robot.x > 0 : !isOffFloor(robot)) ? [mark] : [];
  });
  for (let round = 0; few && round < 30; round++) {
    if (camera.zoom === 1) {
      marks.forEach((mark) => keepInSight(mark, camera));
    }
    if (!pushApart(marks, 2 * size + 1)) {
      break;
    }
  }
  return marks;
}

/**
 * @param {RobotMark} mark
 * @param {Camera} camera
 */
function keepInSight(mark, { width, height }) {
  /** @type {(at: number, most: number) => number} */
  const inside = (at, most) => Math.min(most - mark.size - 2, Math.max(mark.size + 2, at));
  mark.at = [inside(mark.at[0], width), inside(mark.at[1], height)];
}

/**
 * Returns whether any two were nearer than the gap.
 * @param {RobotMark[]} marks
 * @param {number} gap
 */
function pushApart(marks, gap) {
  let moved = false;
  marks.forEach((one, place) => {
    for (const other of marks.slice(place + 1)) {
      const apart = distance(one.at, other.at);
      if (apart < gap - 0.5) {
        const angle = apart > 0.01 ? Math.atan2(other.at[1] - one.at[1], other.at[0] - one.at[0]) : other.index;
        const [dx, dy] = [(Math.cos(angle) * (gap - apart)) / 2, (Math.sin(angle) * (gap - apart)) / 2];
        one.at = [one.at[0] - dx, one.at[1] - dy];
        other.at = [other.at[0] + dx, other.at[1] + dy];
        moved = true;
      }
    }
  });
  return moved;
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {number} selected
 */
export function paintRobots(pen, scene, camera, selected) {
  const { snapshot } = scene;
  const marks = robotMarks(scene, camera);

  // Those that need a look come last, so that nothing hides them.
  const rank = snapshot.robots.map((robot, index) => (index === selected ? 2 : troubleOf(robot) ? 1 : 0));
  marks.sort((a, b) => rank[a.index] - rank[b.index]);
  for (const mark of marks.filter(({ index }) => index === selected)) {
    mark.size = Math.max(mark.size, 9);
    pen.beginPath();
    pen.arc(...mark.at, mark.size + 4, 0, 2 * Math.PI);
    stroke(pen, colours.ink, 2.5);
  }
  for (const { index, at, size } of marks) {
    const robot = snapshot.robots[index];
    if (snapshot.header.floor) {
      const radians = (robot.heading * Math.PI) / 180;
      trace(pen, [at, [at[0] + (size + 5) * Math.cos(radians), at[1] - (size + 5) * Math.sin(radians)]]);
      stroke(pen, colours.ink, 3);
    }
    const label = labelsOf(snapshot)[index];
    drawRobot(pen, at, size, { label, colour: robotColour(index), trouble: troubleOf(robot), away: robot.state === "away" });
  }
  paintCaptions(pen, scene, camera, marks);
}

/**
 * Names each robot that is in trouble, beside its neighbours and clear of the other names.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {RobotMark[]} marks
 */
function paintCaptions(pen, { snapshot }, camera, marks) {
  /** @type {Point[]} */
  const written = [];
  for (const { index, at, size } of marks.filter((mark) => troubleOf(snapshot.robots[mark.index])).slice(-mostNumbered)) {
    const side = at[0] > camera.width / 2 ? -1 : 1;
    const near = marks.filter((mark) => distance(mark.at, at) < 5 * size);
    const x = side * (near.reduce((most, mark) => Math.max(most, side * mark.at[0]), -Infinity) + Math.max(size, 8) + 6);
    let y = at[1];
    while (written.some((other) => Math.abs(other[0] - x) < 110 && Math.abs(other[1] - y) < captionHeight)) {
      y += at[1] > camera.height / 2 ? -2 : 2;
    }
    written.push([x, y]);
    const text = `robot ${labelsOf(snapshot)[index]} is ${troubleOf(snapshot.robots[index])}`;
    write(pen, [x, y], text, { size: 12, colour: colours.bad, align: side > 0 ? "left" : "right", halo: colours.card });
  }
}
