import { stepX, stepY } from "./known-map.js";
import { goalPoints } from "./goal.js";
import { drawDangling } from "./marks.js";
import { colours } from "./palette.js";
/** @import { Box, Camera } from "./camera.js" */
/** @import { KnownMap } from "./known-map.js" */
/** @import { Snapshot } from "./format.js" */
/** @import { Pen, Point } from "./marks.js" */

/** A maze as it stands, north up, one unit a cell. A cell is painted within its own square, so one can be painted alone. */
export class MazeView {
  square = true;
  paintsChanges = true;
  /** @type {Box} */
  box;
  #nodes;
  #boxed = 0;

  /** @param {Snapshot} snapshot */
  constructor({ header, facts }) {
    this.#nodes = facts.nodes;
    this.box =
      header.width && header.height
        ? { left: -0.5, right: header.width - 0.5, top: 0.5 - header.height, bottom: 0.5 }
        : { left: -0.5, right: 3.5, top: -3.5, bottom: 0.5 };
    for (const [x, y] of goalPoints(header)) {
      const { left, right, top, bottom } = this.box;
      this.box = {
        left: Math.min(left, x - 0.5),
        right: Math.max(right, x + 0.5),
        top: Math.min(top, y - 0.5),
        bottom: Math.max(bottom, y + 0.5),
      };
    }
  }

  /** Makes room for new cells. Returns whether the whole map must be painted again. */
  arrange() {
    for (; this.#boxed < this.#nodes.length; this.#boxed++) {
      const [x, y] = this.point(this.#boxed);
      const { left, right, top, bottom } = this.box;
      // A planner does not know the size of its maze. Growing by more than a cell keeps the picture still for a while.
      const spare = 0.5 + Math.floor(Math.max(right - left, bottom - top) / 8);
      if (x < left || x > right || y < top || y > bottom) {
        this.box = {
          left: x < left ? x - spare : left,
          right: x > right ? x + spare : right,
          top: y < top ? y - spare : top,
          bottom: y > bottom ? y + spare : bottom,
        };
      }
    }
    return false;
  }

  /**
   * @param {number} node
   * @returns {Point}
   */
  point(node, beyond = -1) {
    const { x, y } = this.#nodes[node];
    return [x + (stepX[beyond] ?? 0), -y - (stepY[beyond] ?? 0)];
  }

  /** @param {Camera} camera */
  markRadius = (camera) => Math.min(16, Math.max(4.5, camera.scaleX * 0.36));

  /**
   * @param {Pen} pen
   * @param {Camera} camera
   * @param {KnownMap} map
   * @param {Set<number>} [only] Without it, everything is painted on a cleared canvas.
   */
  paint(pen, camera, map, only) {
    // Whole device pixels keep thin walls sharp, and leave no seams between cells.
    pen.resetTransform();
    /** @type {(x: number, y: number) => number[]} */
    const corner = (x, y) => camera.pixel([x, y]).map((at) => Math.round(at * devicePixelRatio));
    if (!only) {
      const [left, top] = corner(this.box.left, this.box.top);
      const [right, bottom] = corner(this.box.right, this.box.bottom);
      pen.fillStyle = colours.unknown;
      pen.fillRect(left, top, right - left, bottom - top);
    }
    for (const node of only ?? map.parent.keys()) {
      const [x, y] = this.point(node);
      const [left, top] = corner(x - 0.5, y - 0.5);
      const [right, bottom] = corner(x + 0.5, y + 0.5);
      if (right >= 0 && bottom >= 0 && left <= pen.canvas.width && top <= pen.canvas.height) {
        this.#paintCell(pen, map, node, [left, top, right - left, bottom - top], camera.scaleX * devicePixelRatio);
      }
    }
  }

  /**
   * @param {Pen} pen
   * @param {KnownMap} map
   * @param {number} node
   * @param {number[]} square
   * @param {number} size Of a cell, before rounding.
   */
  #paintCell(pen, map, node, [x, y, w, h], size) {
    const cell = this.#nodes[node];
    const walls = map.walls[node];
    let dangling = ~walls & 15;
    for (const other of map.neighbours[node]) {
      const beside = this.#nodes[other];
      dangling &= ~(1 << (beside.x === cell.x ? (beside.y > cell.y ? 0 : 2) : beside.x > cell.x ? 1 : 3));
    }

    const roomy = size >= 9;
    const unfinished = node > 0 && !map.finished[node];
    pen.fillStyle = dangling && !roomy ? colours.dangling : unfinished ? colours.tint : colours.floor;
    pen.fillRect(x, y, w, h);
    if (unfinished && size >= 4) {
      const dot = Math.max(1, Math.round(size / 9));
      pen.fillStyle = colours.open;
      pen.fillRect(x + ((w - dot + 1) >> 1), y + ((h - dot + 1) >> 1), dot, dot);
    }

    // Two cells share a wall. Small ones have room for only one line, so each draws its north and west walls.
    const wall = Math.max(1, Math.round(size / 22));
    pen.fillStyle = roomy ? colours.ink : colours.muted;
    fillSides(pen, size < 3 ? 0 : roomy ? walls : walls & 9, [
      [x, y, w, wall],
      [x + w - wall, y, wall, h],
      [x, y + h - wall, w, wall],
      [x, y, wall, h],
    ]);
    if (roomy) {
      fillSides(pen, 15, [
        [x, y, wall, wall],
        [x + w - wall, y, wall, wall],
        [x, y + h - wall, wall, wall],
        [x + w - wall, y + h - wall, wall, wall],
      ]);
      stepX.forEach((dx, side) => {
        if (dangling & (1 << side)) {
          drawDangling(pen, [x + (w + dx * (w - 1)) / 2, y + (h - stepY[side] * (h - 1)) / 2], [dx, -stepY[side]], size * 0.33);
        }
      });
    }
  }
}

/**
 * @param {Pen} pen
 * @param {number} sides One bit for each of the rectangles.
 * @param {number[][]} rectangles
 */
function fillSides(pen, sides, rectangles) {
  rectangles.forEach(([x, y, w, h], side) => sides & (1 << side) && pen.fillRect(x, y, w, h));
}
