/** @import { Snapshot } from "./format.js" */

const mostPoints = 1024;

/**
 * What the chart of progress shows: among tags a planner cannot count the nodes visited.
 * @param {Snapshot} snapshot
 */
export const countsNodes = ({ header }) => header.emulated || !header.tags;

/** @param {Snapshot} snapshot */
export const progressOf = (snapshot) => (countsNodes(snapshot) ? snapshot.visited : (snapshot.workingDepth ?? 0));

/**
 * The chart's time. A planner's own clock runs on while it waits, and starts again when it does, so the mission's is used.
 * @param {Snapshot} snapshot
 */
export const clockOf = ({ header, timeMs, t }) => (header.emulated ? t : (timeMs ?? t));

/** Progress over time, thinned as it grows so that a long mission costs no more than a short one. */
export class Series {
  /** @type {[time: number, value: number][]} */
  points = [];
  #gap = 0;

  /**
   * @param {number} time
   * @param {number} value
   */
  add(time, value) {
    if (this.points.length >= mostPoints) {
      this.points = this.points.filter((_, index) => index % 2 === 0);
      this.#gap = (2 * (time - this.points[0][0])) / mostPoints;
    }
    if (time > (this.points.at(-1)?.[0] ?? -Infinity) + this.#gap) {
      this.points.push([time, value]);
    }
  }
}
