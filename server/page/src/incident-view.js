import { find, part, setFacts, setText } from "./dom.js";
import { drawIncidentMap } from "./incident-map.js";
import { drawIncidentPlots, stepUnder } from "./incident-plots.js";

/**
 * @typedef {{ number: number, robot: string, t: number, clock?: number, event: string, cause: string, finding: string,
 *   causeT?: number, geometry: { cellMm: number, wallMm: number, radiusMm: number }, sensors: number[], cells: number[],
 *   numbers: Record<string, (number | null)[]>, words: Record<string, string[]> }} Incident
 */

/** One black box: a map and plots, with one cursor for both. */
export class IncidentView {
  #dialog = find("incident", HTMLDialogElement);
  #cursor = find("incident-cursor", HTMLInputElement);
  #map = find("incident-map", HTMLCanvasElement);
  #plots = find("incident-plots", HTMLCanvasElement);
  /** @type {Incident | null} */
  #incident = null;

  constructor() {
    /** @param {PointerEvent} event */
    const point = ({ offsetX }) => {
      if (this.#incident) {
        this.#cursor.valueAsNumber = stepUnder(this.#plots, this.#incident, offsetX);
        this.#draw();
      }
    };
    this.#plots.addEventListener("pointerdown", point);
    this.#plots.addEventListener("pointermove", (event) => event.buttons && point(event));
    this.#cursor.addEventListener("input", () => this.#draw());
    part("incident-close").addEventListener("click", () => this.#dialog.close());

    // The page's keys would pause the robots from behind the dialog.
    this.#dialog.addEventListener("keydown", (event) => event.stopPropagation());
    addEventListener("resize", () => this.#draw());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => requestAnimationFrame(() => this.#draw()));
  }

  /** @param {Incident} incident */
  open(incident) {
    const last = incident.numbers.t_ms.length - 1;
    this.#incident = incident;
    Object.assign(this.#cursor, { max: last, value: last });
    setText(part("incident-finding"), incident.finding);
    part("incident-truth").hidden = incident.numbers.true_x_mm.every((x) => x === null);
    part("incident-data").hidden = last < 0;
    this.#dialog.showModal();
    this.#draw();
  }

  #draw() {
    const step = this.#cursor.valueAsNumber;
    if (!this.#dialog.open || !this.#incident?.numbers.t_ms.length) {
      return;
    }
    const { numbers, words, t } = this.#incident;
    const time = `${((Number(numbers.t_ms[step]) - t) / 1000).toFixed(2)} s`;
    this.#cursor.ariaValueText = time;
    drawIncidentMap(this.#map, this.#incident, step);
    drawIncidentPlots(this.#plots, this.#incident, step);
    setFacts(part("incident-facts"), [
      ["Time", time],
      ["State", words.state[step]],
      ["Granted", words.grant[step]],
      [
        "Left, front, right",
        ["left", "front", "right"].map((side) => numbers[`${side}_mm`][step] ?? words[`${side}_status`][step]).join(", "),
      ],
    ]);
  }
}
