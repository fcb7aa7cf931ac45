import { firstSnapshot, linesOf, nextSnapshot } from "./format.js";
import { Series, clockOf, progressOf } from "./series.js";
/** @import { Snapshot } from "./format.js" */

/** Frames from one kept snapshot to the next: the most that a seek has to apply. */
const keptEvery = 128;

/** A whole recording, which can give the snapshot at any time. */
export class Recording {
  series = new Series();
  /** @type {string[]} */
  #frames = [];
  /** @type {number[]} */
  #times = [];
  /** @type {Map<number, Snapshot>} By frame; always the first after a header. */
  #kept = new Map();
  /** @type {{ index: number, snapshot: Snapshot } | null} */
  #last = null;

  /** @param {string} base64 Of the gzipped lines. */
  static async open(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const recording = new Recording();
    /** @type {Snapshot | null} */
    let snapshot = null;
    let restarted = false;
    for await (const lines of linesOf(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")))) {
      for (const line of lines) {
        const parsed = JSON.parse(line);
        if (!snapshot || "format" in parsed) {
          snapshot = firstSnapshot(parsed, snapshot);
          restarted = true;
        } else {
          recording.#add(line, (snapshot = nextSnapshot(snapshot, parsed)), restarted);
          restarted = false;
        }
      }
    }
    if (snapshot) {
      recording.series.points.push([clockOf(snapshot), progressOf(snapshot)]);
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
   * The snapshot of the last frame at or before a time.
   * @param {number} time
   */
  at(time) {
    let index = 0;
    let after = this.#times.length;
    while (after - index > 1) {
      const half = (index + after) >> 1;
      [index, after] = this.#times[half] <= time ? [half, after] : [index, half];
    }
    let from = index;
    while (from !== this.#last?.index && !this.#kept.has(from)) {
      from--;
    }
    let snapshot = /** @type {Snapshot} */ (this.#kept.get(from) ?? this.#last?.snapshot);
    while (from < index) {
      snapshot = nextSnapshot(snapshot, JSON.parse(this.#frames[++from]));
    }
    this.#last = { index, snapshot };
    return snapshot;
  }

  /**
   * @param {string} line
   * @param {Snapshot} snapshot
   * @param {boolean} restarted
   */
  #add(line, snapshot, restarted) {
    if (restarted || this.#frames.length % keptEvery === 0) {
      this.#kept.set(this.#frames.length, snapshot);
    }
    this.#frames.push(line);
    this.#times.push(snapshot.t);
    this.series.add(clockOf(snapshot), progressOf(snapshot));
  }
}
