/** @import { Facts, Header, Snapshot, Robot } from "./format.js" */

const numbers = new Intl.NumberFormat("en");

/** @param {number} value */
export const figure = (value) => numbers.format(value);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Otherwise time is in milliseconds.
 * @param {Header} header
 */
export const countsRounds = (header) => header.untimed || (header.emulated && !header.floor);

/**
 * The cells of a maze have no names. A map that is still empty counts as a maze.
 * @param {Facts} facts
 */
export const isMaze = ({ nodes }) => nodes[0]?.name === undefined;

/** @param {Robot} robot */
export const isOffFloor = ({ state }) => ["removed", "queued", "invited", "spare", "off"].includes(state);

/**
 * A round, or minutes and seconds.
 * @param {Header} header
 * @param {number} time
 */
export function timeText(header, time) {
  const seconds = Math.floor(time / 1000);
  return countsRounds(header) ? figure(time) : `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/**
 * A time of day as the planner's log has it.
 * @param {number} clock Milliseconds since 1970.
 */
export const clockText = (clock) => `${new Date(clock).toJSON()?.slice(11, 21)} UTC`;

/**
 * What makes a robot stand out, in one word; "" if all is well.
 * @param {Robot} robot
 */
export function troubleOf(robot) {
  if (isOffFloor(robot)) {
    return "";
  }
  if (robot.state === "dead" || robot.state === "stranded") {
    return robot.state;
  }
  return robot.link === "silent" ? "silent" : robot.state === "overflow" ? "out of memory" : "";
}

/**
 * @param {Snapshot} snapshot
 * @param {number} node
 */
export function nodeName(snapshot, node) {
  const found = snapshot.facts.nodes[node];
  return !found || node === 0 ? "the root" : (found.name ?? `${found.x},${found.y}`);
}

/**
 * Where a robot is. A planner knows only where it last was, unless the robot is in touch and knows its place.
 * @param {Snapshot} snapshot
 * @param {Robot} robot
 */
export function placeText(snapshot, robot) {
  const isKnown = snapshot.header.emulated || (robot.link !== "silent" && robot.state !== "stranded");
  return `${robot.beyond >= 0 ? "just beyond" : isKnown ? "at" : "at or next to"} ${nodeName(snapshot, robot.node)}`;
}

/** @type {WeakMap<Header, string[]>} */
const labels = new WeakMap();

/**
 * Short enough for a disc: the robots' names, or the numbers they end in, or failing that their places in the fleet.
 * @param {Snapshot} snapshot
 */
export function labelsOf({ header, robots }) {
  let short = labels.get(header);
  if (short?.length !== robots.length) {
    short = robots.map(({ name }) => (name.length <= 3 ? name : (/(?<=\D)\d{1,3}$/.exec(name)?.[0] ?? "")));
    short = short.includes("") || new Set(short).size < short.length ? robots.map((_, index) => String(index + 1)) : short;
    labels.set(header, short);
  }
  return short;
}

/** The planner words its problems and refusals for a terminal. These are the page's names for the commands in them. */
const buttonNames = new Map([
  ["carried-back", "Carried back"],
  ["remove", "Taken off the floor"],
  ["resume", "Resume"],
  ["status", "Robots"],
]);

/** @param {string} text */
export const withButtonNames = (text) =>
  text.replace(/'(?:bfdn )?([a-z-]+)'/g, (all, name) => (buttonNames.has(name) ? `“${buttonNames.get(name)}”` : all));
