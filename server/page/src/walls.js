import { find, make, part, setText } from "./dom.js";
import { isMaze } from "./words.js";
/** @import { Snapshot } from "./format.js" */
/** @import { Live } from "./live.js" */

/** The latest disagreements about walls and, in a served maze, the control that has a cell read again. */
export class Walls {
  #cell = find("cell", HTMLInputElement);
  #look = find("look-again", HTMLButtonElement);
  #live;
  #shown = "";

  /** @param {Live | null} live Null in a replay. */
  constructor(live) {
    this.#live = live;
    this.#cell.addEventListener("keydown", (event) => event.key === "Enter" && this.#look.click());
    this.#look.addEventListener("click", async () => {
      const cell = this.#cell.value.replaceAll(" ", "");
      if (!/^-?\d+,-?\d+$/.test(cell)) {
        live?.tell("Give a cell as x,y from the root, or pick one on the map.");
      } else if (await live?.send(`cells/${cell}/look-again`)) {
        live?.tell(`The sides of ${cell} will be read again.`);
      }
    });
  }

  /** @param {string} name */
  pickCell(name) {
    this.#cell.value = name;
  }

  /** @param {Snapshot} snapshot */
  show({ header, facts, known, disagreements, wallCounts, end }) {
    const canLook = this.#live !== null && !header.emulated && known.nodes > 0 && isMaze(facts);
    part("walls").hidden = !canLook && !disagreements;
    setText(part("wall-counts"), wallCounts);
    part("look").hidden = !canLook;
    this.#look.disabled = end || Boolean(this.#live?.stale);
    if (disagreements !== this.#shown) {
      this.#shown = disagreements;
      const lines = disagreements.split("\n").filter(Boolean).reverse();
      part("disagreements").replaceChildren(...lines.map((line) => make("li", `${line[0].toUpperCase()}${line.slice(1)}.`)));
    }
  }
}
