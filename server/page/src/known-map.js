/** @import { Facts, Snapshot } from "./format.js" */

/** Steps east and north for each compass side, clockwise from north. */
export const stepX = [0, 1, 0, -1];
export const stepY = [1, 0, -1, 0];

/** The map of one snapshot, in the shape that drawing needs. It follows snapshots forward, and is built anew to go back. */
export class KnownMap {
  /** @type {number[]} -1 for the root, and for a node that was only looked into. */
  parent = [];
  /** @type {number[]} */
  depth = [];
  /** @type {number[]} */
  walls = [];
  /** @type {number[][]} */
  neighbours = [];
  /** @type {boolean[]} The port that leads to the node is finished. */
  finished = [];
  /** @type {Set<number>} Nodes to paint again; the painter empties it. */
  changed = new Set();
  known = { nodes: 0, edges: 0, tree: 0, finished: 0, opened: 0 };

  /** @param {Facts} facts */
  constructor(facts) {
    this.facts = facts;
  }

  /** @param {Snapshot} snapshot */
  leadsTo({ facts, known }) {
    const now = Object.values(this.known);
    return facts === this.facts && Object.values(known).every((count, list) => count >= now[list]);
  }

  /** @param {Snapshot} snapshot */
  advance({ facts, known }) {
    for (let node = this.known.nodes; node < known.nodes; node++) {
      this.parent[node] = -1;
      this.depth[node] = 0;
      this.neighbours[node] = [];
      this.finished[node] = false;
      this.walls[node] = facts.nodes[node].walls;
      this.changed.add(node);
    }
    for (let at = this.known.opened; at < known.opened; at += 2) {
      this.walls[facts.opened[at]] &= ~(1 << facts.opened[at + 1]);
      this.changed.add(facts.opened[at]);
    }
    for (let at = this.known.edges; at < known.edges; at += 2) {
      const a = facts.edges[at];
      const b = facts.edges[at + 1];
      this.neighbours[a].push(b);
      this.neighbours[b].push(a);
      this.changed.add(a).add(b);
    }
    for (let at = this.known.tree; at < known.tree; at += 2) {
      const parent = facts.tree[at];
      const child = facts.tree[at + 1];
      this.parent[child] = parent;
      this.depth[child] = this.depth[parent] + 1;
      this.changed.add(parent).add(child);
    }
    for (let at = this.known.finished; at < known.finished; at++) {
      const node = facts.finished[at];
      this.finished[node] = true;
      this.changed.add(node).add(Math.max(0, this.parent[node]));
    }
    this.known = known;
  }

  /**
   * The nodes after `from` on the way through the tree to `to`. Null if there is none, or it is longer than `most`.
   * @param {number} from
   * @param {number} to
   */
  way(from, to, most = Infinity) {
    const [up, down] = /** @type {number[][]} */ ([[], []]);
    while (from !== to) {
      if (this.depth[from] > this.depth[to]) {
        up.push((from = this.parent[from]));
      } else {
        down.push(to);
        to = this.parent[to];
      }
      if (!(from >= 0 && to >= 0) || up.length + down.length > most) {
        return null;
      }
    }
    return up.concat(down.reverse());
  }
}
