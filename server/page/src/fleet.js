import { make, part, setText } from "./dom.js";
import { troubleSign } from "./marks.js";
import { robotColour } from "./palette.js";
import { figure, isOffFloor, labelsOf, placeText, troubleOf } from "./words.js";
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
   * @param {string} blinking The name of a robot that has just been told to blink.
   */
  show(snapshot, selected, blinking) {
    const { robots } = snapshot;
    const labels = labelsOf(snapshot);
    this.#chips.splice(robots.length).forEach((chip) => chip.label.remove());
    robots.forEach((robot, index) => {
      const chip = (this.#chips[index] ??= this.#addChip(index));
      const trouble = troubleOf(robot);
      const name = `Robot ${robot.name}${trouble && `, ${trouble}`}`;
      chip.input.checked = index === selected;
      chip.label.classList.toggle("blinking", robot.name === blinking);
      chip.label.classList.toggle("off-floor", isOffFloor(robot));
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
    const named = troubled.slice(0, mostNamed).map((robot) => {
      const where = snapshot.header.tags ? robot.place && ` at ${robot.place}` : ` ${placeText(snapshot, robot)}`;
      return `Robot ${robot.name} is ${troubleOf(robot)}${where}${robot.stopReason && `: ${robot.stopReason}`}.`;
    });
    setText(part("census"), snapshot.census);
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
