import { part, setText } from "./dom.js";
import { counted, isMaze } from "./words.js";
/** @import { Snapshot } from "./format.js" */

/** @type {Record<string, string>} */
const phaseTexts = {
  running: "● Exploring",
  paused: "‖ Paused",
  recalled: "↩ Recalled",
  complete: "✓ Complete",
  incomplete: "! Incomplete",
};

/**
 * The title, the state of the mission, and anything that the viewer must be told.
 * @param {Snapshot | null} snapshot
 * @param {{ stale: boolean, notice: string, replay: boolean }} source
 */
export function showHeading(snapshot, { stale, notice, replay }) {
  const status = part("status");
  const banner = part("notice");
  const empty = part("empty");
  const why = snapshot?.problem || "no robot that is left can do what remains. One that joins or is carried back can go on";
  const problem = snapshot?.phase === "incomplete" ? `The mission is incomplete: ${why}.` : "";
  setText(banner, [notice, problem].join(" ").trim());
  banner.hidden = !banner.textContent;
  document.body.classList.toggle("stale", stale);
  status.dataset.tone = stale ? "stale" : snapshot?.phase;
  setText(status, stale ? "⚠ Stale" : snapshot ? statusText(snapshot) : "Loading…");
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

/** @param {Snapshot} snapshot */
function statusText({ phase, robots, end, header, visited, proven, timedRun }) {
  if (end && phase !== "complete" && phase !== "incomplete") {
    return "■ Stopped";
  }
  if (phase === "running" && robots.length === 0) {
    return "● Waiting";
  }
  if (phase === "running" && (timedRun === "clearing" || timedRun === "driving")) {
    return "● Timed run";
  }
  if (phase === "running" && (proven || visited === header.nodes)) {
    return "● Coming home";
  }
  return phaseTexts[phase] ?? phase;
}
