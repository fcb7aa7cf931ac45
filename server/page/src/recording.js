import { firstMoment, linesOf, nextMoment } from "./format.js";
import { Series, progressOf } from "./series.js";
/** @import { Moment } from "./format.js" */

/** Frames from one kept moment to the next: the most that a seek has to apply. */
const keptEvery = 128;

/** A whole recording, which can give the moment at any time. */
export class Recording {
  series = new Series();
  /** @type {string[]} */
  #frames = [];
  /** @type {number[]} */
  #times = [];
  /** @type {Map<number, Moment>} By frame; always the first after a header. */
  #kept = new Map();
  /** @type {{ index: number, moment: Moment } | null} */
  #last = null;

  /** @param {string} base64 Of the gzipped lines. */
  static async open(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const recording = new Recording();
    /** @type {Moment | null} */
    let moment = null;
    let restarted = false;
    for await (const lines of linesOf(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")))) {
      for (const line of lines) {
        const parsed = JSON.parse(line);
        if (!moment || "format" in parsed) {
          [moment, restarted] = [firstMoment(parsed), true];
        } else {
          recording.#add(line, (moment = nextMoment(moment, parsed)), restarted);
          restarted = false;
        }
      }
    }
    if (moment) {
      recording.series.points.push([moment.t, progressOf(moment)]);
    }
    return recording;
  }

  get start() {
    return this.#times[0];
  }

  get end() {
    return this.#times[this.#times.length - 1];
  }

  /**
   * The moment of the last frame at or before a time.
   * @param {number} time
   */
  at(time) {
    let [index, after] = [0, this.#times.length];
    while (after - index > 1) {
      const half = (index + after) >> 1;
      [index, after] = this.#times[half] <= time ? [half, after] : [index, half];
    }
    let from = index;
    while (from !== this.#last?.index && !this.#kept.has(from)) {
      from--;
    }
    let moment = /** @type {Moment} */ (this.#kept.get(from) ?? this.#last?.moment);
    while (from < index) {
      moment = nextMoment(moment, JSON.parse(this.#frames[++from]));
    }
    this.#last = { index, moment };
    return moment;
  }

  /**
   * @param {string} line
   * @param {Moment} moment
   * @param {boolean} restarted
   */
  #add(line, moment, restarted) {
    if (restarted || this.#frames.length % keptEvery === 0) {
      this.#kept.set(this.#frames.length, moment);
    }
    this.#frames.push(line);
    this.#times.push(moment.t);
    this.series.add(moment.t, progressOf(moment));
  }
}
