import { make, part, setText } from "./dom.js";
/** @import { NextStep } from "./format.js" */

/** A tap that was meant for the last step must not land on the button of the next. */
const bannerSettleMs = 400;

/** What the person must do now, with its buttons. */
export class Banner {
  #act;
  #shown = "";

  /** @param {(control: string, robot: string | null) => void} act */
  constructor(act) {
    this.#act = act;
  }

  /** @param {NextStep | null} next */
  show(next) {
    part("banner").hidden = !next;
    setText(part("banner-text"), reachable(next?.text ?? ""));
    setText(part("banner-command"), reachable(next?.command ?? ""));
    part("banner-command").hidden = !next?.command;
    const key = JSON.stringify([next?.robot, next?.actions]);
    if (key === this.#shown) {
      return;
    }
    this.#shown = key;
    const buttons = (next?.actions ?? []).map(({ label, control }) => {
      const button = Object.assign(make("button", label), { type: "button", disabled: true });
      button.addEventListener("click", () => this.#act(control, next?.robot ?? null));
      setTimeout(() => (button.disabled = false), bannerSettleMs);
      return button;
    });
    part("banner-buttons").replaceChildren(...buttons);
  }
}

/**
 * A planner that listens on every address does not know by which it is reached, and the page does.
 * @param {string} text
 */
const reachable = (text) => text.replace(/(?<=mqtts?:\/\/)(0\.0\.0\.0|\[::\])(?=:)/g, location.hostname);
