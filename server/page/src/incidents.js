import { find, make, part, setText } from "./dom.js";
import { IncidentView } from "./incident-view.js";
import { clockText, timeText } from "./words.js";
/** @import { Header, Snapshot } from "./format.js" */
/** @import { Incident } from "./incident-view.js" */

const halfThumb = 8;

/** The list of a mission's incidents, and their marks on its timeline. */
export class Incidents {
  #view = new IncidentView();
  #timeline = find("timeline", HTMLInputElement);
  #seek;
  #listed = "";

  /** @param {(time: number) => void} seek Takes a replay to a time. */
  constructor(seek) {
    this.#seek = seek;
  }

  /** @param {Snapshot} snapshot In a replay it has the incidents that are yet to come as well. */
  show({ header, incidents, t }) {
    const listed = `${header.missionId} ${incidents.length}`;
    part("incidents").hidden = part("incident-marks").hidden = incidents.length === 0;
    if (listed !== this.#listed) {
      this.#listed = listed;
      part("incident-list").replaceChildren(...incidents.map((incident) => this.#entry(header, incident)).reverse());
      part("incident-marks").replaceChildren(...incidents.map((incident) => this.#button(header, incident, "")));
    }

    // The marks stand under a replay's slider. A live mission has none, and its timeline runs from its start to now.
    const marks = part("incident-marks");
    if (!marks.hidden && !this.#timeline.hidden) {
      const slider = this.#timeline.getBoundingClientRect();
      const bar = this.#timeline.parentElement?.getBoundingClientRect() ?? slider;
      marks.style.marginInline = `${slider.left - bar.left + halfThumb}px ${bar.right - slider.right + halfThumb}px`;
    }
    const [start, end] = this.#timeline.hidden ? [0, t] : [Number(this.#timeline.min), Number(this.#timeline.max)];
    marks.querySelectorAll("button").forEach((mark, at) => {
      mark.style.left = `${100 * Math.min(1, Math.max(0, (incidents[at].t - start) / (end - start || 1)))}%`;
    });
  }

  /**
   * @param {Header} header
   * @param {Incident} incident
   */
  #entry(header, incident) {
    const button = this.#button(header, incident, titleOf(header, incident));
    return make("li", button, make("p", make("span", `${incident.event[0]?.toUpperCase()}${incident.event.slice(1)}. `), incident.finding));
  }

  /**
   * @param {Header} header
   * @param {Incident} incident
   * @param {string} text
   */
  #button(header, incident, text) {
    const title = titleOf(header, incident);
    const button = Object.assign(make("button", text), { type: "button", title: text ? "" : title });
    button.ariaLabel = text ? null : `Incident ${incident.number} on the timeline`;
    button.addEventListener("click", () => {
      this.#seek(incident.t);
      setText(part("incident-title"), `${title}: ${incident.event}`);
      this.#view.open(incident);
    });
    return button;
  }
}

/**
 * @param {Header} header
 * @param {Incident} incident
 */
const titleOf = (header, { number, robot, t, clock }) =>
  `Black box ${number}, robot ${robot}, ${clock === undefined ? timeText(header, t) : clockText(clock)}`;
