import { firstSnapshot, formatVersion, linesOf, nextSnapshot } from "./format.js";
import { Series, progressOf } from "./series.js";
/** @import { Snapshot } from "./format.js" */

/** The planner sends something at least once a second. */
const staleAfterMs = 4000;
const giveUpAfterMs = 10_000;
const retryMs = 1000;
const messageMs = 12_000;

/** How a refusal ends if it can be overridden. */
const forceHint = / To do it anyway, add --force.*$/;

/** The connection to a running mission. It comes back by itself, and knows when what it has is old. */
export class Live {
  replay = false;
  jumped = false;
  /** @type {Snapshot | null} */
  snapshot = null;
  series = new Series();
  /** The last attempt to connect succeeded. */
  reachable = false;
  #heardAt = performance.now();
  #broken = false;
  #refusal = "";
  #message = { text: "", until: 0 };

  constructor() {
    // The token has become a cookie, and should not stay in the address bar for a screenshot to catch.
    history.replaceState(null, "", location.pathname);
    void this.#keepListening();
  }

  get stale() {
    return !this.snapshot?.end && (this.#broken || performance.now() - this.#heardAt > staleAfterMs);
  }

  get notice() {
    if (this.stale) {
      const since = new Date(Date.now() - (performance.now() - this.#heardAt)).toLocaleTimeString();
      return this.#refusal || `No word from the planner since ${since}, so this picture may be out of date. Reconnecting…`;
    }
    return performance.now() < this.#message.until ? this.#message.text : "";
  }

  /**
   * Uses a control. If the planner takes it for a slip, the operator is asked, and may insist.
   * @param {string} route
   * @returns {Promise<Response | null>} Null if it was not carried out.
   */
  async send(route) {
    let why = "the planner cannot be reached";
    try {
      const answer = await fetch(`api/1/${route}`, {
        method: "POST",
        headers: { "X-Bfdn": "1" },
        signal: AbortSignal.timeout(giveUpAfterMs),
      });
      if (answer.ok) {
        return answer;
      }
      why = (await answer.text()).trim() || answer.statusText;
    } catch {
      // The default reason stands.
    }
    if (forceHint.test(why)) {
      return confirm(`Careful: ${why.replace(forceHint, "")}\n\nDo it anyway?`) ? this.send(`${route}?force=true`) : null;
    }
    this.tell(`That did not work: ${why}`);
    return null;
  }

  /** @param {string} text */
  tell(text) {
    this.#message = { text, until: performance.now() + messageMs };
  }

  async #keepListening() {
    for (;;) {
      try {
        await this.#listen();
      } catch {
        // However the connection broke, the cure is another.
        this.reachable = false;
      }
      this.#broken = true;
      await new Promise((resume) => setTimeout(resume, retryMs));
    }
  }

  async #listen() {
    // A connection over lost Wi-Fi neither fails nor ends, so silence has to end it.
    const hangUp = new AbortController();
    let timer = setTimeout(() => hangUp.abort(), giveUpAfterMs);
    const answer = await fetch("api/1/stream", { signal: hangUp.signal, cache: "no-store" });
    this.#refusal = answer.status === 401 ? "The planner does not take this page's token. Open the link that it printed." : "";
    this.reachable = answer.ok;
    if (!answer.ok || !answer.body) {
      return;
    }

    /** @type {Snapshot | null} */
    let snapshot = null;
    for await (const lines of linesOf(answer.body)) {
      clearTimeout(timer);
      timer = setTimeout(() => hangUp.abort(), giveUpAfterMs);
      for (const line of lines) {
        const parsed = JSON.parse(line);
        snapshot = snapshot && !("format" in parsed) ? this.#take(snapshot, parsed) : firstSnapshot(parsed);
        if (snapshot.header.version > formatVersion) {
          location.reload();
        }
      }
    }
  }

  /**
   * @param {Snapshot} last
   * @param {import("./format.js").Frame} frame
   */
  #take(last, frame) {
    if (frame.end && this.snapshot?.end && frame.t === this.snapshot.t && frame.moves === this.snapshot.moves) {
      // The page goes on calling in case another mission starts here, but this is the old one's end again.
      return last;
    }
    if (frame.history) {
      this.series = new Series();
      frame.history.forEach((time, at, pairs) => at % 2 === 0 && this.series.add(time, pairs[at + 1]));
    }
    this.snapshot = nextSnapshot(last, frame);
    this.series.add(this.snapshot.t, progressOf(this.snapshot));
    this.#heardAt = performance.now();
    this.#broken = false;
    return this.snapshot;
  }
}
