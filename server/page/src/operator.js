import { Banner } from "./banner.js";
import { find, make, setText } from "./dom.js";
import { counted, isMaze, isOffFloor, troubleOf } from "./words.js";
/** @import { Robot } from "./format.js" */
/** @import { Live } from "./live.js" */

const roundsASecond = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

/** As long as the robot's own light flashes. */
const blinkMs = 10_000;

/** The controls of a live mission. They show what the planner says it is doing, never what was asked of it. */
export class Operator {
  #pause = find("pause", HTMLButtonElement);
  #step = find("step", HTMLButtonElement);
  #recall = find("recall", HTMLButtonElement);
  #newMission = find("new-mission", HTMLButtonElement);
  #timedRun = find("timed-run", HTMLButtonElement);
  #carried = find("carried", HTMLButtonElement);
  #remove = find("remove", HTMLButtonElement);
  #sendHome = find("send-home", HTMLButtonElement);
  #blink = find("blink", HTMLButtonElement);
  #blackBox = find("black-box", HTMLButtonElement);
  #selfTest = find("self-test", HTMLButtonElement);
  #calibrate = find("calibrate", HTMLButtonElement);
  #configure = find("configure", HTMLButtonElement);
  #speed = find("speed", HTMLSelectElement);
  #save = find("save", HTMLAnchorElement);
  #saveText = find("save-text", HTMLAnchorElement);
  #banner = new Banner((control, robot) => this.#takeStep(control, robot));
  #blinked = { name: "", until: 0 };
  #live;
  /** @type {Robot | undefined} */
  #robot;
  /** @type {number | null} */
  #shownSpeed = null;

  /** @param {Live} live */
  constructor(live) {
    this.#live = live;
    this.#recall.hidden = this.#carried.hidden = false;
    this.#save.href = "api/1/map.svg";
    this.#pause.addEventListener("click", () => this.#takeStep(this.#held() ? "resume" : "pause", null));
    this.#step.addEventListener("click", () => live.send("step"));
    this.#recall.addEventListener("click", () => live.send("recall"));
    this.#newMission.addEventListener("click", () => this.#startNewMission());
    this.#timedRun.addEventListener("click", () => live.send("timed-run"));
    this.#speed.addEventListener("change", () => live.send(`speed/${this.#speed.value}`));
    this.#carried.addEventListener("click", () => {
      // Said by mistake of a real robot, this would send it off with a wrong idea of where it is.
      if (live.snapshot?.header.emulated || confirm(`Is robot ${this.#robot?.name} now standing at the root, facing north?`)) {
        this.#tellRobot("carried-back");
      }
    });
    this.#remove.addEventListener("click", () => confirm(`Is robot ${this.#robot?.name} now off the floor?`) && this.#tellRobot("remove"));
    this.#sendHome.addEventListener("click", () => (this.#robot?.sentHome ? live.send("resume") : this.#tellRobot("send-home")));
    this.#blink.addEventListener("click", () => this.#startBlink());
    this.#blackBox.addEventListener("click", () => this.#tellRobot("black-box"));
    this.#selfTest.addEventListener("click", () => this.#startTest("self-test", "facing into a dead end"));
    this.#calibrate.addEventListener("click", () => this.#startTest("calibrate", "in the calibration layout, facing into its dead end"));
    this.#configure.addEventListener("click", () => {
      const settings = prompt(`Settings for robot ${this.#robot?.name}, as key=value, divided by semicolons:`);
      if (settings) {
        this.#tellRobot(`configure?settings=${encodeURIComponent(settings)}`);
      }
    });
  }

  /** The name of the robot whose light has been told to flash, or "". */
  get blinking() {
    return performance.now() < this.#blinked.until ? this.#blinked.name : "";
  }

  /** @param {number} selected */
  show(selected) {
    const { snapshot, stale } = this.#live;
    const emulated = snapshot?.header.emulated ?? false;
    const speed = snapshot?.speed ?? null;
    this.#banner.show(this.#live.next);
    for (const control of [this.#pause, this.#step, this.#recall, this.#sendHome, this.#speed]) {
      control.disabled = !snapshot || snapshot.end || snapshot.phase === "complete" || stale;
    }
    for (const control of [this.#newMission, this.#carried, this.#remove, this.#blink]) {
      control.disabled = !snapshot || snapshot.end || stale;
    }
    for (const control of [this.#newMission, this.#remove, this.#sendHome, this.#blink]) {
      control.hidden = !snapshot || emulated;
    }
    this.#timedRun.hidden = emulated || !snapshot?.header.goal;
    this.#timedRun.disabled = this.#newMission.disabled || snapshot?.phase !== "complete";
    this.#step.hidden = this.#speed.hidden = !emulated;
    this.#save.hidden = !snapshot?.known.nodes || !this.#live.reachable;
    this.#saveText.hidden = this.#save.hidden || Boolean(snapshot?.header.tags);
    this.#saveText.download = snapshot && isMaze(snapshot.facts) ? "map.txt" : "map.edges";
    this.#saveText.href = `api/1/${this.#saveText.download}`;
    const robot = (this.#robot = snapshot?.robots[selected]);
    this.#sendHome.disabled ||= !robot || (!robot.sentHome && (isOffFloor(robot) || troubleOf(robot) !== ""));
    this.#blink.disabled ||= robot?.link === "silent";
    this.#remove.disabled ||= robot?.state === "removed";
    for (const control of [this.#selfTest, this.#calibrate, this.#configure, this.#blackBox]) {
      control.hidden = !this.#robot?.hasHealth;
      control.disabled = !snapshot || snapshot.end || stale || Boolean(this.#robot?.testing);
    }
    setText(this.#sendHome, this.#robot?.sentHome ? "Resume all robots" : "Send it home");
    setText(this.#pause, this.#held() ? "Resume" : "Pause");
    setText(this.#carried, emulated ? "Carry it back to the root" : "It was carried back to the root");
    if (speed !== null && speed !== this.#shownSpeed) {
      this.#shownSpeed = speed;
      const speeds = [...new Set([...roundsASecond, speed || 1])].sort((a, b) => a - b).concat(0);
      /** @param {number} value */
      const pace = (value) => (snapshot?.header.floor ? `${value}×` : `${counted(value, "round")}/s`);
      this.#speed.replaceChildren(
        ...speeds.map((value) => Object.assign(make("option", value ? pace(value) : "Full speed"), { value, selected: value === speed })),
      );
    }
  }

  /**
   * @param {string} control
   * @param {string} where
   */
  #startTest(control, where) {
    if (confirm(`Robot ${this.#robot?.name} will move. Is it standing ${where}?`)) {
      this.#tellRobot(control);
    }
  }

  /** @param {string} control */
  #tellRobot(control, name = this.#robot?.name ?? "") {
    return this.#live.send(`robots/${encodeURIComponent(name)}/${control}`);
  }

  /**
   * A button of the banner. The banner has said what pressing it means, so nothing more is asked about a robot.
   * @param {string} control
   * @param {string | null} robot
   */
  #takeStep(control, robot) {
    if (control === "new-mission") {
      void this.#startNewMission();
    } else if (control === "resume") {
      void this.#live.send(`resume?pause-only=${this.#live.snapshot?.phase === "paused"}`);
    } else {
      void (robot ? this.#tellRobot(control, robot) : this.#live.send(control));
    }
  }

  async #startBlink() {
    const name = this.#robot?.name ?? "";
    if (await this.#tellRobot("blink")) {
      this.#blinked = { name, until: performance.now() + blinkMs };
      this.#live.tell(`Robot ${name} has been told to flash its light for ${blinkMs / 1000} s.`);
    }
  }

  async #startNewMission() {
    const answer = confirm("End this mission, and start a new one with an empty map?") ? await this.#live.send("new-mission") : null;
    if (answer) {
      const kept = Object.values((await answer.json()).kept).filter(Boolean);
      this.#live.tell(`A new mission has started.${kept.length > 0 ? ` The old one is kept in ${kept.join(", ")}.` : ""}`);
    }
  }

  /** Recalled robots that are still on their way must be able to be stopped. */
  #held() {
    const { phase, robots = [] } = this.#live.snapshot ?? {};
    return (
      phase === "paused" ||
      (phase === "recalled" &&
        !robots.some(({ state, link, node }) => node !== 0 && link !== "silent" && (state === "moving" || state === "away")))
    );
  }
}
