import { firstSnapshot, formatVersion, linesOf, nextSnapshot } from "./format.js";
import { Series, clockOf, progressOf } from "./series.js";
import { socketStream } from "./stream.js";
import { withButtonNames } from "./words.js";
/** @import { NextStep, Snapshot } from "./format.js" */

/** The planner sends something at least once a second. */
const staleAfterMs = 4000;
const giveUpAfterMs = 10_000;
const retryMs = 1000;
const messageMs = 8000;
const slowAnswerMs = 1000;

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
  /** @type {Map<string, number>} When each control that has no answer yet was sent. */
  #unanswered = new Map();

  constructor() {
    // The token has become a cookie, and should not stay in the address bar for a screenshot to catch.
    history.replaceState(null, "", location.pathname);
    void this.#keepListening();
  }

  get stale() {
    return !this.snapshot?.end && (this.#broken || performance.now() - this.#heardAt > staleAfterMs);
  }

  /** @returns {NextStep | null} */
  get next() {
    if (!this.stale) {
      return this.snapshot?.next ?? null;
    }
    const since = new Date(Date.now() - (performance.now() - this.#heardAt)).toLocaleTimeString();
    const text = `No word from the planner since ${since}, so this picture may be out of date. Check that it runs: the page reconnects.`;
    return { text: this.#refusal || text, robot: null, command: null, actions: [] };
  }

  get notice() {
    if ([...this.#unanswered.values()].some((sentAt) => performance.now() - sentAt > slowAnswerMs)) {
      return "The planner has not answered yet. It will carry this out when it does.";
    }
    return performance.now() < this.#message.until ? this.#message.text : "";
  }

  /**
   * Uses a control. If the planner takes it for a slip, the operator is asked, and may insist. A request is never given up,
   * for a planner that was held up still carries it out.
   * @param {string} route
   * @returns {Promise<Response | null>} Null if it was not carried out, or is already on its way.
   */
  async send(route) {
    if (this.#unanswered.has(route) && route !== "step") {
      return null;
    }
    this.tell("");
    this.#unanswered.set(route, performance.now());
    const answer = await fetch(`api/1/${route}`, { method: "POST", headers: { "X-Bfdn": "1" } }).catch(() => null);
    const why = answer && !answer.ok ? (await answer.text().catch(() => "")).trim() || answer.statusText : "";
    this.#unanswered.delete(route);
    if (answer?.ok) {
      return answer;
    }
    const worded = withButtonNames(why);
    if (!answer || answer.status >= 500) {
      this.tell("The planner gave no answer, so that may or may not have been done.");
    } else if (!forceHint.test(why)) {
      this.tell(`That did not work: ${worded}`);
    } else if (confirm(`Careful: ${worded.replace(forceHint, "")}\n\nDo it anyway?`)) {
      return this.send(`${route}?force=true`);
    }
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
    // A plain request says why a socket was refused, and gets through a proxy that passes no sockets.
    const socket = await socketStream("api/1/stream", hangUp.signal);
    const answer = socket ? null : await fetch("api/1/stream", { signal: hangUp.signal, cache: "no-store" });
    const stream = answer?.ok ? answer.body : socket;
    this.#refusal = answer?.status === 401 ? "The planner does not take this page's token. Open the link that it printed." : "";
    this.reachable = stream !== null;
    if (!stream) {
      return;
    }

    /** @type {Snapshot | null} */
    let snapshot = null;
    for await (const lines of linesOf(stream)) {
      clearTimeout(timer);
      timer = setTimeout(() => hangUp.abort(), giveUpAfterMs);
      for (const line of lines) {
        const parsed = JSON.parse(line);
        snapshot = snapshot && !("format" in parsed) ? this.#take(snapshot, parsed) : firstSnapshot(parsed, snapshot);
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
    this.series.add(clockOf(this.snapshot), progressOf(this.snapshot));
    this.#heardAt = performance.now();
    this.#broken = false;
    return this.snapshot;
  }
}
