import { part, setText } from "./dom.js";
import { counted, isMaze, withButtonNames } from "./words.js";
/** @import { Snapshot } from "./format.js" */

/** @type {Record<string, string>} */
const phaseSigns = { running: "●", paused: "‖", recalled: "↩", complete: "✓", incomplete: "!" };

/**
 * The title, the state of the mission, why it is incomplete, and the answer to the last control.
 * @param {Snapshot | null} snapshot
 * @param {{ stale: boolean, notice: string, replay: boolean }} source
 */
export function showHeading(snapshot, { stale, notice, replay }) {
  const status = part("status");
  const empty = part("empty");
  showIfAny(part("notice"), notice);
  showIfAny(
    part("problem"),
    snapshot?.phase === "incomplete" && snapshot.problem ? `The mission is incomplete: ${withButtonNames(snapshot.problem)}.` : "",
  );
  document.body.classList.toggle("replay", replay);
  document.body.classList.toggle("stale", stale || snapshot?.headline === "No broker");
  status.dataset.tone = document.body.classList.contains("stale") ? "stale" : snapshot?.phase;
  const sign = status.dataset.tone === "stale" ? "⚠" : phaseSigns[snapshot?.phase ?? ""];
  setText(status, stale ? `${sign} Stale` : snapshot ? `${sign ?? ""} ${snapshot.headline}` : "Loading…");
  if (!snapshot) {
    return;
  }

  const { header, robots, facts } = snapshot;
  const world = header.tags || facts.nodes.length === 0 ? "world" : isMaze(facts) ? "maze" : "graph";
  const fleet = counted(robots.length, header.emulated ? "emulated robot" : "robot");
  const traffic = header.singleLane ? ", single-lane traffic" : "";
  document.title = `${status.textContent} · ${header.title} · bfdn`;
  setText(part("title"), header.emulated ? header.title : `mission “${header.title}”`);
  setText(part("subtitle"), `${replay ? "Replay" : "Live"}: ${fleet} in an unknown ${world}, strategy ${header.strategy}${traffic}`);
  part("tags-note").hidden = !header.tags;
  empty.hidden = snapshot.known.nodes > 0;
  setText(
    empty,
    robots.length === 0 ? "Waiting for the first robot to join." : "Nothing is known yet. The map starts once a robot has read the root.",
  );
}

/**
 * @param {HTMLElement} element
 * @param {string} text
 */
function showIfAny(element, text) {
  setText(element, text);
  element.hidden = !text;
}
