import { reducedMotion } from "./dom.js";
import { drawDangling, fill, stroke, trace, write } from "./marks.js";
import { colours } from "./palette.js";
import { layOutTree } from "./tree-layout.js";
/** @import { Box, Camera } from "./camera.js" */
/** @import { KnownMap } from "./known-map.js" */
/** @import { Snapshot } from "./format.js" */
/** @import { Pen, Point } from "./marks.js" */

/** Beyond this many nodes, a tree jumps to its new shape instead of gliding. */
const mostGliding = 1500;

/** A world that is not a grid, as a tidy tree with the root on top: one unit a leaf across, and one a level down. */
export class TreeView {
  square = false;
  paintsChanges = false;
  /** @type {Box} */
  box = { left: 0, right: 1, top: 0, bottom: 1 };
  #facts;
  #layout;
  #laidOut = -1;
  /** @type {number[]} Where each node is drawn, from 0 to 1 across, on its way to where the layout wants it. */
  #across = [];
  #gliding = false;
  #columns = 1;

  /** @param {Snapshot} snapshot */
  constructor({ facts }) {
    this.#facts = facts;
    this.#layout = layOutTree(facts);
  }

  /**
   * Makes room for new nodes. Returns whether the whole map must be painted again.
   * @param {number} elapsedMs
   */
  arrange(elapsedMs) {
    const { nodes, tree } = this.#facts;
    const first = this.#laidOut < 0;
    if (this.#laidOut !== nodes.length + tree.length) {
      this.#layout = layOutTree(this.#facts);
      this.#laidOut = nodes.length + tree.length;
      this.#gliding = true;
    }
    if (!this.#gliding) {
      return false;
    }

    const { x, parent, columns, levels } = this.#layout;
    const pull = first || nodes.length > mostGliding || reducedMotion.matches ? 1 : 1 - Math.exp(-elapsedMs / 90);
    const bottom = Math.max(4, levels + 0.8);
    let left = Math.abs(bottom - this.box.bottom) / bottom;
    this.#columns = Math.max(8, columns + 1);
    x.forEach((column, node) => {
      const was = this.#across[node] ?? this.#across[parent[node]] ?? 0.5;
      const wanted = 0.5 + (column - (columns - 1) / 2) / this.#columns;
      this.#across[node] = was + (wanted - was) * pull;
      left = Math.max(left, Math.abs(wanted - was));
    });
    const shown = this.box.bottom + (bottom - this.box.bottom) * pull;
    this.box = { left: 0, right: this.#columns, top: -shown / 30, bottom: shown };
    this.#gliding = left * (1 - pull) > 0.0005;
    return true;
  }

  /**
   * @param {number} node
   * @returns {Point}
   */
  point(node, beyond = -1) {
    return [this.#across[node] * this.#columns, this.#layout.depth[node] + (beyond < 0 ? 0 : 0.6)];
  }

  markRadius = () => 10;

  /**
   * @param {Pen} pen
   * @param {Camera} camera
   * @param {KnownMap} map
   */
  paint(pen, camera, map) {
    const at = map.parent.map((_, node) => camera.pixel(this.point(node)));
    const room = Math.min(camera.scaleX, camera.scaleY);
    const weight = room < 3 ? 0.6 : 1;
    /** @type {(wanted: (from: number, to: number) => boolean, sag?: number) => void} */
    const traceEdges = (wanted, sag = 0) => {
      pen.beginPath();
      map.neighbours.forEach((others, from) =>
        others.forEach((to) => {
          if (wanted(from, to)) {
            pen.moveTo(...at[from]);
            if (sag) {
              pen.quadraticCurveTo((at[from][0] + at[to][0]) / 2, (at[from][1] + at[to][1]) / 2 + sag, ...at[to]);
            } else {
              pen.lineTo(...at[to]);
            }
          }
        }),
      );
    };
    // A straight loop within one level would seem to join every node on its way.
    traceEdges((from, to) => from < to && map.parent[to] !== from && map.parent[from] !== to, camera.scaleY * 0.8);
    stroke(pen, colours.done, weight, [2, 5]);
    traceEdges((from, to) => map.parent[to] === from && map.finished[to]);
    stroke(pen, colours.done, weight);
    traceEdges((from, to) => map.parent[to] === from && !map.finished[to]);
    stroke(pen, colours.open, 2.75 * weight);

    const longest = this.#facts.nodes.reduce((most, { name = "" }, node) => Math.max(most, node > 0 ? name.length : 0), 0);
    const named = room >= 14 && camera.scaleX >= 7 * Math.min(longest, 12) + 24;
    at.forEach(([x, y], node) => {
      if (x < -20 || y < -20 || x > camera.width + 20 || y > camera.height + 20) {
        return;
      }
      const { degree, name = "" } = this.#facts.nodes[node];
      const done = map.finished[node];
      paintStubs(pen, [x, y], degree - map.neighbours[node].length, Math.min(22, Math.max(7, camera.scaleY * 0.45)));
      if (room >= 6) {
        pen.beginPath();
        pen.arc(x, y, Math.min(done ? 3 : 4, room / 4), 0, 2 * Math.PI);
        fill(pen, done ? colours.done : colours.open);
      }
      if (named && node > 0) {
        write(pen, [x + 9, y], name.length > 12 ? `${name.slice(0, 11)}…` : name, { align: "left", halo: colours.card });
      }
    });
  }
}

/**
 * A fan of a node's dangling ports; five stand for any more.
 * @param {Pen} pen
 * @param {Point} at
 * @param {number} count
 * @param {number} length
 */
function paintStubs(pen, [x, y], count, length) {
  const shown = Math.min(count, 5);
  for (let stub = 0; stub < shown; stub++) {
    const angle = (stub - (shown - 1) / 2) * 0.6;
    const dx = Math.sin(angle);
    const dy = Math.cos(angle);
    trace(pen, [
      [x, y],
      [x + dx * length * 0.7, y + dy * length * 0.7],
    ]);
    stroke(pen, colours.dangling, 1.25);
    drawDangling(pen, [x + dx * length, y + dy * length], [dx, dy], 3 + length / 6);
  }
}
