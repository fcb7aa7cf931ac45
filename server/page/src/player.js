import { find, make, reducedMotion, setText } from "./dom.js";
import { counted, countsRounds, timeText } from "./words.js";
/** @import { Recording } from "./recording.js" */

/** A replay starts at the slowest speed that gets through it in this long. */
const patienceSeconds = 90;

/** Plays a recording, and owns the controls that scrub it. */
export class Player {
  replay = true;
  stale = false;
  /** The last change of time was a seek; the painter clears it. */
  jumped = false;
  #pause = find("pause", HTMLButtonElement);
  #timeline = find("timeline", HTMLInputElement);
  #speed = find("speed", HTMLSelectElement);
  #recording;
  #time;
  #playing = !reducedMotion.matches;
  #playedAt = 0;

  /** @param {Recording} recording */
  constructor(recording) {
    const { start, end } = recording;
    const { header, end: whole } = recording.at(end);
    this.#recording = recording;
    this.#time = start;
    this.series = recording.series;
    this.notice = whole
      ? ""
      : `This recording was cut off at ${countsRounds(header) ? "round " : ""}${timeText(header, end)}. It is shown up to there.`;

    // Speeds are in the recording's own time, which is rounds or milliseconds, for each second.
    const unit = countsRounds(header) ? 1 : 1000;
    const speeds = countsRounds(header) ? [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000] : [0.25, 0.5, 1, 2, 5, 10, 30, 100];
    const chosen =
      speeds.find((speed) => speed >= (countsRounds(header) ? 5 : 1) && speed * unit * patienceSeconds >= end - start) ?? speeds.at(-1);
    this.#speed.append(
      ...speeds.map((speed) =>
        Object.assign(make("option", countsRounds(header) ? `${counted(speed, "round")}/s` : `${speed}×`), {
          value: speed * unit,
          selected: speed === chosen,
        }),
      ),
    );

    const step = find("step", HTMLButtonElement);
    const tick = countsRounds(header) ? 1 : 100;
    Object.assign(this.#timeline, { min: start, max: start + Math.ceil((end - start) / tick) * tick, step: tick, value: start });
    this.#timeline.hidden = this.#speed.hidden = step.hidden = this.#pause.disabled = false;
    this.#timeline.addEventListener("input", () => this.seek(this.#timeline.valueAsNumber, true));
    step.addEventListener("click", () => this.seek(Math.floor(this.#time) + unit, false));
    this.#pause.addEventListener("click", () => {
      const playing = !this.#playing;
      this.seek(playing && this.#time >= end ? start : this.#time, false);
      this.#playing = playing;
    });
  }

  get snapshot() {
    return this.#recording.at(this.#time);
  }

  /** @param {number} now */
  play(now) {
    if (this.#playing) {
      // A tab in the background gets no frames, and should be where it was left.
      const seconds = Math.min(0.25, (now - this.#playedAt) / 1000);
      this.#time = Math.min(this.#recording.end, this.#time + seconds * Number(this.#speed.value));
      this.#playing = this.#time < this.#recording.end;
      this.#timeline.value = this.#playing ? String(Math.floor(this.#time)) : this.#timeline.max;
    }
    this.#playedAt = now;
  }

  show() {
    const { header, t } = this.snapshot;
    setText(this.#pause, this.#playing ? "Pause" : this.#time >= this.#recording.end ? "Again" : "Play");
    this.#timeline.ariaValueText = `${countsRounds(header) ? "round " : ""}${timeText(header, t)}`;
  }

  /**
   * @param {number} time
   * @param {boolean} jump
   */
  seek(time, jump) {
    this.#time = Math.min(time, this.#recording.end);
    this.#playing = false;
    this.jumped = jump;
    this.#timeline.value = String(Math.floor(time));
  }
}
