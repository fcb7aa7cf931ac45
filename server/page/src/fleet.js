import { make, part, setText } from "./dom.js";
import { troubleSign } from "./marks.js";
import { robotColour } from "./palette.js";
import { figure, isOffFloor, labelsOf, troubleOf } from "./words.js";
/** @import { Snapshot } from "./format.js" */

const mostNamed = 6;

/** The robots as a group of radio buttons, with a line on those that need the operator. */
export class Fleet {
  /** @type {{ label: HTMLElement, input: HTMLInputElement, text: HTMLElement, shown: string }[]} */
  #chips = [];
  #picked;

  /** @param {(robot: number) => void} picked */
  constructor(picked) {
    this.#picked = picked;
  }

  /**
   * @param {Snapshot} snapshot
   * @param {number} selected
   */
  show(snapshot, selected) {
    const { robots } = snapshot;
    const labels = labelsOf(snapshot);
    this.#chips.splice(robots.length).forEach((chip) => chip.label.remove());
    robots.forEach((robot, index) => {
      const chip = (this.#chips[index] ??= this.#addChip(index));
      const trouble = troubleOf(robot);
      const name = `Robot ${robot.name}${trouble && `, ${trouble}`}`;
      chip.input.checked = index === selected;
      const label = labels[index];
      if (chip.shown !== label + name) {
        chip.shown = label + name;
        chip.label.title = chip.input.ariaLabel = name;
        chip.label.classList.toggle("troubled", trouble !== "");
        chip.text.textContent = [trouble && troubleSign(trouble), label, !robot.name.endsWith(label) && `· ${robot.name}`]
          .filter(Boolean)
          .join(" ");
      }
    });

    const troubled = robots.filter(troubleOf);
    const waiting = robots.filter((robot) => !troubleOf(robot) && isOffFloor(robot));
    const invited = waiting.find((robot) => robot.state === "invited");
    const home = robots.filter((robot) => !troubleOf(robot) && !isOffFloor(robot) && robot.node === 0 && robot.beyond < 0).length;
    const named = troubled
      .slice(0, mostNamed)
      .map((robot) => `Robot ${robot.name} is ${troubleOf(robot)}${robot.stopReason && `: ${robot.stopReason}`}.`);
    setText(
      part("census"),
      `${figure(robots.length - troubled.length - waiting.length - home)} away, ${figure(home)} at the root` +
        (waiting.length > 0 ? `, ${figure(waiting.length)} off the floor` : "") +
        (invited ? `. Put robot ${invited.name} down now.` : ""),
    );
    setText(part("trouble"), named.join(" ") + (troubled.length > mostNamed ? ` And ${figure(troubled.length - mostNamed)} more.` : ""));
  }

  /** @param {number} index */
  #addChip(index) {
    const input = Object.assign(make("input"), { type: "radio", name: "robot" });
    const text = make("span");
    const label = make("label", input, text);
    label.style.background = robotColour(index);
    input.addEventListener("change", () => this.#picked(index));
    part("fleet").append(label);
    return { label, input, text, shown: "" };
  }
}
