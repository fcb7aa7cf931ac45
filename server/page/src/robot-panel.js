import { part, setFacts } from "./dom.js";
import { showMemory } from "./memory.js";
import { counted, figure, isOffFloor, nodeName, placeText } from "./words.js";
/** @import { Snapshot, Robot } from "./format.js" */

/** @type {Record<string, string>} */
const stateTexts = {
  joining: "joining the mission",
  queued: "off the floor, until it is invited",
  invited: "invited: put it down at the root, facing north",
  spare: "switched on, and not yet put at the root",
  off: "off the floor, and not heard",
  parked: "parked",
  waiting: "waiting for an order",
  looking: "reading its walls again",
  removed: "taken off the floor",
  away: "away on a trip",
  stalled: "stalled: it cannot move just now",
  overflow: "out of memory: the world is deeper or wider than it can hold",
  stranded: "stranded: it does not know where it is, and must be lifted out",
  dead: "dead",
};

/**
 * @param {Snapshot} snapshot
 * @param {number} selected
 */
export function showRobot(snapshot, selected) {
  const robot = snapshot.robots[selected];
  part("robot").hidden = !robot;
  part("hint").hidden = Boolean(robot) || snapshot.robots.length === 0;
  if (robot) {
    const guessed = robot.link === "silent" && robot.state !== "dead" && !isOffFloor(robot);
    /** @type {[term: string, value: string][]} */
    const rows = [
      ["Robot", robot.name],
      ["State", (guessed ? "when last heard, " : "") + (stateTexts[robot.state] ?? activityText(snapshot, robot))],
      ["Stopped", robot.stopReason],
      ["Order", robot.sentHome ? "go to the root, and stay until the mission is resumed" : ""],
      ["Link", snapshot.headline === "No broker" ? "unknown, for the planner has no broker" : linkText(robot)],
      ["Route", isOffFloor(robot) ? "" : routeText(snapshot, robot)],
      ["Firmware", robot.firmware],
      ["Battery", robot.batteryMillivolts ? `${(robot.batteryMillivolts / 1000).toFixed(2)} V${robot.lowBattery ? ", low" : ""}` : ""],
      ["Control step", robot.meanStepMs ? `${robot.meanStepMs} ms, at worst ${figure(robot.worstStepMs)} ms` : ""],
      ["Free heap", robot.freeHeapBytes ? `${figure(Math.floor(robot.freeHeapBytes / 1000))} kB` : ""],
      ["Last fault", robot.lastFault],
      ["Maintenance", robot.testing ? "it is testing itself; its button stops that" : robot.outcome],
    ];
    setFacts(part("robot-facts"), rows);
    showMemory(snapshot, robot);
  }
}

/**
 * Only under plain bfdn does a robot's own memory say what it is doing.
 * @param {Snapshot} snapshot
 * @param {Robot} robot
 */
function activityText({ header }, { state, anchor, depth, anchorDepth, hasReport }) {
  if (state !== "moving" || anchor < 0 || header.strategy !== "bfdn" || header.singleLane) {
    return state;
  }
  return hasReport
    ? "going home with its report"
    : depth < anchorDepth
      ? "on the way to its anchor (breadth first)"
      : "exploring below its anchor (depth next)";
}

/** @param {Robot} robot */
function linkText({ link, quiet, state }) {
  const since = quiet === 0 ? "" : `; last heard ${quiet < 60 ? `${quiet} s` : `${Math.floor(quiet / 60)} min`} ago`;
  if (link === "silent") {
    return `silent: the planner has given it up${since}`;
  }
  if (state === "dead") {
    return "gone, but the planner has not noticed yet";
  }
  return (link === "out-of-range" ? "out of radio range until it is back" : quiet > 0 ? "quiet" : "in touch") + since;
}

/**
 * @param {Snapshot} snapshot
 * @param {Robot} robot
 */
function routeText(snapshot, robot) {
  if (snapshot.header.tags) {
    const sent = robot.node === 0 ? "at the root" : `sent down ports ${stackOf(snapshot, robot.node)}`;
    return sent + (robot.place && robot.node !== 0 ? `; really at ${robot.place}, which only the emulator knows` : "");
  }
  return (
    placeText(snapshot, robot) +
    (robot.depth > 0 && !snapshot.header.singleLane ? `, depth ${figure(robot.depth)}` : "") +
    (robot.anchor < 0 ? "" : `; its anchor is ${nodeName(snapshot, robot.anchor)}`)
  );
}

/**
 * Among tags each node but the root is named by its last port, and comes with its own branch of the tree.
 * @param {Snapshot} snapshot
 * @param {number} node
 */
function stackOf({ facts }, node) {
  const ports = [];
  for (; node > 0 && facts.tree[2 * node - 1] === node; node = facts.tree[2 * node - 2]) {
    ports.push(facts.nodes[node].name);
  }
  const more = ports.length - 24;
  return ports.reverse().slice(0, 24).join(" ") + (more > 0 ? ` and ${counted(more, "more port")}` : "");
}
