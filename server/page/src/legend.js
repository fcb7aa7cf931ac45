import { freshContext, make, part } from "./dom.js";
import { drawGoal } from "./goal.js";
import { drawAnchor, drawDangling, drawDispute, drawRobot, drawRoot, stroke, trace } from "./marks.js";
import { colours, robotColour } from "./palette.js";
import { isMaze } from "./words.js";
/** @import { Snapshot } from "./format.js" */
/** @import { Pen, Point } from "./marks.js" */

/** @type {Point} */
const middle = [12, 12];

/** @type {(pen: Pen, colour: string) => void} */
function swatch(pen, colour) {
  pen.fillStyle = colour;
  pen.fillRect(3, 3, 18, 18);
  Object.assign(pen, { strokeStyle: colours.done, lineWidth: 1 }).strokeRect(3.5, 3.5, 17, 17);
}

/** @type {(pen: Pen, colour: string, width: number, dashes?: number[]) => void} */
function dash(pen, colour, width, dashes) {
  trace(pen, [
    [4, 12],
    [20, 12],
  ]);
  stroke(pen, colour, width, dashes);
}

/**
 * Explains the symbols that this kind of mission has.
 * @param {Snapshot} snapshot
 */
export function showLegend({ header, facts, disputed, route }) {
  const maze = facts.nodes.length === 0 ? !header.tags : isMaze(facts);
  /** @type {[shown: boolean, text: string, draw: (pen: Pen) => void][]} */
  const entries = [
    [true, "robot", (pen) => drawRobot(pen, middle, 9, { label: "1", colour: robotColour(0) })],
    [header.tags, "robot away, out of radio range", (pen) => drawRobot(pen, middle, 9, { label: "1", colour: "", away: true })],
    [true, "root", (pen) => drawRoot(pen, middle, 7)],
    [Boolean(header.goal), "goal", (pen) => drawGoal(pen, middle, 8)],
    [Boolean(header.goal), "best path: dashed until proven", (pen) => dash(pen, colours.good, 4)],
    [route.length > 0, "route of the timed run", (pen) => dash(pen, colours.dangling, 2)],
    [header.strategy !== "cte", "anchor: robots are sent here", (pen) => drawAnchor(pen, middle, 8)],
    [!header.tags, "dangling: not yet tried", (pen) => drawDangling(pen, [17, 12], [1, 0], 10)],
    [
      true,
      "unfinished",
      (pen) => {
        if (maze) {
          swatch(pen, colours.tint);
          Object.assign(pen, { fillStyle: colours.open }).fillRect(10, 10, 4, 4);
        } else {
          dash(pen, colours.open, 3);
        }
      },
    ],
    [true, "finished", (pen) => (maze ? swatch(pen, colours.floor) : dash(pen, colours.done, 1))],
    [disputed.length > 0, "readings disagreed: see Walls", (pen) => drawDispute(pen, middle, "A")],
    [maze, "unknown", (pen) => swatch(pen, colours.unknown)],
    [!maze && facts.edges.length > facts.tree.length, "loop", (pen) => dash(pen, colours.done, 1, [2, 4])],
  ];
  part("legend").replaceChildren(
    ...entries
      .filter(([shown]) => shown)
      .map(([, text, draw]) => {
        const icon = make("canvas");
        draw(freshContext(icon, 24, 24));
        return make("li", icon, text);
      }),
  );
}
