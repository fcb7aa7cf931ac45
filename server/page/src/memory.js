import { find, make, part, setText } from "./dom.js";
import { counted, figure, isMaze } from "./words.js";
/** @import { Snapshot, Robot } from "./format.js" */

const mostShown = 72;

/** Ports 1 to 4 of a cell. */
const portArrows = ["↓", "↑", "←", "→"];

/** @type {Robot | undefined} */
let shownRobot;

/**
 * The robot's register, cut into its fields as the firmware's RobotMemory does.
 * @param {Snapshot} snapshot
 * @param {Robot} robot
 */
export function showMemory({ header, facts }, robot) {
  const { maxDegree, maxDepth, depth, anchorDepth, hasReport, register } = robot;
  const width = Math.ceil(Math.log2(Math.max(1, maxDegree)));
  const total = maxDegree + maxDepth * width;
  const raw = find("raw", HTMLDetailsElement);
  raw.hidden = !header.emulated;
  if (raw.open) {
    setText(
      part("hex"),
      Array.from({ length: Math.ceil(total / 8) }, (_, at) => (register[at] ?? 0).toString(16).padStart(2, "0")).join(" "),
    );
  }
  if (robot === shownRobot) {
    return;
  }
  shownRobot = robot;

  /** @type {(first: number, count: number) => string} Highest bit first. */
  const bits = (first, count) =>
    Array.from({ length: count }, (_, at) => ((register[(first + at) >> 3] ?? 0) >> ((first + at) & 7)) & 1)
      .reverse()
      .join("");
  /** @type {(text: string, meaning: string, style: string) => HTMLElement} */
  const box = (text, meaning, style) => Object.assign(make("li", make("b", text), meaning), { className: style });

  setText(part("memory-heading"), `Its memory: ${counted(total, "bit")}`);
  setText(
    part("memory-note"),
    header.emulated
      ? "The actual bits of the firmware's register."
      : `Not read from the robot: rebuilt from what the planner told it${header.tags ? " at the root" : ""}.`,
  );

  setText(part("report-heading"), `Finished ports of its anchor (${counted(maxDegree, "bit")})`);
  setText(part("report-note"), hasReport ? "A port with a 1 is finished." : "Not in use until it leaves its anchor with a report.");
  part("report").replaceChildren(
    ...Array.from({ length: Math.min(maxDegree, mostShown) }, (_, port) =>
      box(hasReport || header.emulated ? bits(port, 1) : "?", `p${port + 1}`, hasReport ? "" : "unused"),
    ),
  );

  // A long stack is shown around the robot's place in it.
  const top = Math.min(maxDepth, Math.max(depth, anchorDepth));
  const first = Math.max(0, Math.min(top, depth + mostShown / 2) - mostShown);
  const count = Math.min(mostShown, top - first);
  const onGrid = isMaze(facts);
  setText(part("stack-heading"), `Port stack (${figure(top)} of ${counted(maxDepth, "port")}, ${counted(width, "bit")} each)`);
  part("stack").replaceChildren(
    ...Array.from({ length: count }, (_, at) => {
      const text = bits(maxDegree + (first + at) * width, width);
      const port = parseInt(text || "0", 2);
      return box(text, onGrid ? portArrows[port] : `p${port + 1}`, first + at < depth ? "" : "ahead");
    }),
  );
  setText(
    part("stack-note"),
    top === 0
      ? "Empty."
      : [
          count < top && `Ports ${figure(first + 1)} to ${figure(first + count)}.`,
          depth > 0 && (header.singleLane ? "Solid: the moves that it has begun." : "Solid: the way it came from the root."),
          anchorDepth > depth && (header.singleLane ? "Dashed: the rest of its route." : "Dashed: the way to its anchor."),
          onGrid ? "Arrows are turns: ahead, left, right." : "The bits are the port less one.",
          robot.granted !== "" && `Granted: ${[...robot.granted].join(", ")}.`,
        ]
          .filter(Boolean)
          .join(" "),
  );
}
