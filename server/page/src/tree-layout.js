/** @import { Facts } from "./format.js" */

/**
 * A tidy tree in linear time: each leaf has a column of its own, and each parent stands midway over its outer children.
 * @param {Facts} facts
 */
export function layOutTree({ nodes, tree, edges }) {
  const count = nodes.length;
  const parent = new Int32Array(count).fill(-1);
  const [depth, leaves, first, used] = [0, 0, 0, 0].map(() => new Int32Array(count));
  /** @type {number[]} Parents before children. */
  const order = [];
  /** @type {(from: number, to: number) => void} */
  const hang = (from, to) => {
    if (to !== 0 && parent[to] < 0 && (from === 0 || parent[from] >= 0)) {
      parent[to] = from;
      depth[to] = depth[from] + 1;
      order.push(to);
    }
  };
  for (let at = 0; at < tree.length; at += 2) {
    hang(tree[at], tree[at + 1]);
  }
  // A node that was only looked into hangs from the node that it was seen from.
  for (let at = 0; order.length < count - 1 && at < edges.length; at += 2) {
    hang(Math.min(edges[at], edges[at + 1]), Math.max(edges[at], edges[at + 1]));
  }

  const upward = order.slice().reverse();
  upward.forEach((node) => (leaves[parent[node]] += leaves[node] || 1));
  for (const node of order) {
    first[node] = first[parent[node]] + used[parent[node]];
    used[parent[node]] += leaves[node] || 1;
  }

  const x = Float32Array.from(first);
  const least = new Float32Array(count).fill(Infinity);
  const most = new Float32Array(count);
  for (const node of upward.concat(0)) {
    x[node] = leaves[node] ? (least[node] + most[node]) / 2 : first[node];
    if (node !== 0) {
      least[parent[node]] = Math.min(least[parent[node]], x[node]);
      most[parent[node]] = Math.max(most[parent[node]], x[node]);
    }
  }
  return { x, depth, parent, columns: leaves[0] || 1, levels: depth.reduce((a, b) => Math.max(a, b), 0) };
}
