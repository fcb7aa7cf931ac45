// The recording format, which is also the live stream. docs/formats.md describes it.

/** @import { Incident } from "./incident-view.js" */

/**
 * @typedef {{ format: string, version: number, emulated: boolean, missionId: number, title: string, strategy: string,
 *   tags: boolean, singleLane: boolean, nodes?: number, width?: number, height?: number, floor?: boolean,
 *   cellMm?: number,
 *   goal?: number[], untimed?: boolean, startedAt?: number }} Header
 * @typedef {{ x: number, y: number, walls: number, degree: number, name?: string }} MapNode
 * @typedef {{ nodes: MapNode[], edges: number[], tree: number[], finished: number[], opened: number[] }} Facts
 *   The map's lists, shared by every snapshot after one header. In a replay they reach to its end.
 * @typedef {{ phase: string, problem: string, disagreements: string, end: boolean, visited: number, moves: number,
 *   workingDepth: number | null, lowerBound: number | null, bound: number | null, speed: number | null, anchors: number[],
 *   disputed: number[], wallCounts: string, path: number[], route: number[], proven: boolean, timeMs: number | null,
 *   headline: string, census: string, rows: string[][], next: NextStep | null, t: number }} Standing
 *   The mission's summary comes ready worded, so that the page says what the terminal says.
 * @typedef {{ text: string, robot: string | null, command: string | null, actions: { label: string, control: string }[] }} NextStep
 * @typedef {Standing & { header: Header, facts: Facts, known: Record<keyof Facts, number>, robots: Robot[],
 *   incidents: Incident[] }} Snapshot
 *   `known` says how much of each list belongs to this snapshot. A snapshot never changes, but `incidents` is the
 *   whole mission's list.
 * @typedef {typeof newRobot} Robot
 * @typedef {Partial<Standing> & { cells?: number[], junctions?: (string | number)[], edges?: number[], tree?: number[],
 *   finished?: number[], opened?: number[], robots?: Record<string, unknown[]>, history?: number[],
 *   incidents?: Incident[] }} Frame
 */

export const formatVersion = 2;

const newRobot = {
  name: "",
  node: 0,
  beyond: -1,
  state: "",
  link: "",
  quiet: 0,
  firmware: "",
  stopReason: "",
  sentHome: false,
  hasHealth: false,
  batteryMillivolts: 0,
  lowBattery: false,
  meanStepMs: 0,
  worstStepMs: 0,
  freeHeapBytes: 0,
  lastFault: "",
  testing: false,
  outcome: "",
  anchor: -1,
  granted: "",
  grantedFrom: 0,
  place: "",
  x: 0,
  y: 0,
  heading: 0,
  maxDegree: 0,
  maxDepth: 0,
  depth: 0,
  anchorDepth: 0,
  hasReport: false,
  register: new Uint8Array(),
};

/**
 * @param {Header} header
 * @param {Snapshot | null} before The last one before this header.
 * @returns {Snapshot}
 */
export function firstSnapshot(header, before) {
  return {
    header,
    t: 0,
    phase: "running",
    problem: "",
    disagreements: "",
    end: false,
    visited: 0,
    moves: 0,
    workingDepth: null,
    lowerBound: null,
    bound: null,
    speed: null,
    anchors: [],
    disputed: [],
    path: [],
    proven: false,
    wallCounts: "",
    route: [],
    timeMs: null,
    headline: "",
    census: "",
    rows: [],
    next: null,
    robots: [],
    incidents: before && before.header.missionId === header.missionId ? before.incidents : [],
    facts: { nodes: [], edges: [], tree: [], finished: [], opened: [] },
    known: { nodes: 0, edges: 0, tree: 0, finished: 0, opened: 0 },
  };
}

/**
 * The same frame may be applied to the same snapshot again, as it is after a seek.
 * @param {Snapshot} snapshot
 * @param {Frame} frame
 * @returns {Snapshot}
 */
export function nextSnapshot(snapshot, frame) {
  const { cells = [], junctions = [], edges, tree, finished, opened, robots, incidents, ...standing } = frame;
  const { facts } = snapshot;
  const known = { ...snapshot.known };
  delete standing.history;
  for (let at = 0; at < cells.length; at += 3) {
    facts.nodes[known.nodes++] = { x: cells[at], y: cells[at + 1], walls: cells[at + 2], degree: 4 };
  }
  for (let at = 0; at < junctions.length; at += 2) {
    facts.nodes[known.nodes++] = { x: 0, y: 0, walls: 0, degree: Number(junctions[at + 1]), name: String(junctions[at]) };
  }
  incidents?.forEach((incident) => incident.number > snapshot.incidents.length && snapshot.incidents.push(incident));
  edges?.forEach((node) => (facts.edges[known.edges++] = node));
  tree?.forEach((node) => (facts.tree[known.tree++] = node));
  finished?.forEach((node) => (facts.finished[known.finished++] = node));
  opened?.forEach((value) => (facts.opened[known.opened++] = value));
  return { ...snapshot, ...standing, known, robots: robots ? nextRobots(snapshot.robots, robots) : snapshot.robots };
}

/**
 * @param {Robot[]} before
 * @param {Record<string, unknown[]>} columns
 */
function nextRobots(before, columns) {
  const robots = before.slice();
  for (const [field, column] of Object.entries(columns)) {
    for (let at = 0; at < column.length; at += field === "register" ? 3 : 2) {
      const index = Number(column[at]);
      if (robots[index] === before[index]) {
        robots[index] = { ...(before[index] ?? newRobot) };
      }
      const robot = robots[index];
      /** @type {Record<string, unknown>} */ (robot)[field] =
        field === "register" ? patched(robot.register, Number(column[at + 1]), String(column[at + 2])) : column[at + 1];
    }
  }
  return robots;
}

/**
 * @param {Uint8Array} register
 * @param {number} offset
 * @param {string} hex
 */
function patched(register, offset, hex) {
  const bytes = new Uint8Array(Math.max(register.length, offset + hex.length / 2));
  bytes.set(register);
  for (let at = 0; at < hex.length; at += 2) {
    bytes[offset + at / 2] = parseInt(hex.slice(at, at + 2), 16);
  }
  return bytes;
}

/**
 * The whole lines of a stream, a batch at a time.
 * @param {ReadableStream<Uint8Array>} stream
 */
export async function* linesOf(stream) {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
  }
}
