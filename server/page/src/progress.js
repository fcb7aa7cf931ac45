import { find, freshContext, part, setFacts } from "./dom.js";
import { fill, stroke, trace, write } from "./marks.js";
import { colours } from "./palette.js";
import { clockOf, countsNodes, progressOf } from "./series.js";
import { clockText, counted, countsRounds, figure, isMaze, timeText } from "./words.js";
/** @import { Snapshot } from "./format.js" */
/** @import { Point } from "./marks.js" */
/** @import { Series } from "./series.js" */

/**
 * @param {Snapshot} snapshot
 * @param {Series} series In a replay it reaches past the snapshot.
 */
export function showProgress(snapshot, series) {
  const { header, visited, workingDepth } = snapshot;
  const unit = isMaze(snapshot.facts) ? "Cells" : "Nodes";
  setFacts(part("figures"), [
    [countsRounds(header) ? "Round" : "Time", timeText(header, snapshot.timeMs ?? snapshot.t)],
    countsNodes(snapshot)
      ? [`${unit} visited`, figure(visited) + (header.nodes ? ` / ${figure(header.nodes)}` : "")]
      : ["Anchors", figure(snapshot.anchors.length)],
    workingDepth === null ? ["Moves", figure(snapshot.moves)] : ["Working depth", figure(workingDepth)],
  ]);
  setFacts(part("bounds"), [
    ["Clock", header.startedAt ? clockText(header.startedAt + snapshot.t) : ""],
    ...snapshot.rows,
    movesRow(snapshot),
  ]);
  plot(snapshot, series, countsNodes(snapshot) ? `${unit.toLowerCase()} visited` : "working depth");
}

/**
 * Where there are no rounds, the moves of one robot are what the bounds can be compared with.
 * @param {Snapshot} snapshot
 */
function movesRow({ header, robots, moves }) {
  const shown = !countsRounds(header) && !header.tags && moves > 0;
  return ["Driven", shown ? `${counted(Math.round(moves / robots.length), "move")} a robot` : ""];
}

/**
 * @param {Snapshot} snapshot
 * @param {Series} series
 * @param {string} what
 */
function plot(snapshot, series, what) {
  const canvas = find("progress", HTMLCanvasElement);
  const { header } = snapshot;
  const t = clockOf(snapshot);
  const pen = freshContext(canvas);
  const value = progressOf(snapshot);
  const [lastTime, lastValue] = series.points.at(-1) ?? [0, 0];
  // Bounds are in rounds, so they have a place only on an axis of rounds. One far off would squash the curve.
  const [lower, upper] = countsRounds(header) ? [snapshot.lowerBound, snapshot.bound] : [null, null];
  const reach = Math.max(t, lastTime, 1.3 * (lower ?? 0), countsRounds(header) ? 4 : 5000);
  const span = upper !== null && upper <= 3 * reach ? Math.max(reach, upper) : reach;
  const most = header.nodes ?? Math.max(2, value, lastValue);
  const left = 2;
  const right = canvas.clientWidth - 5;
  const top = 18;
  const bottom = canvas.clientHeight - 18;
  /** @type {(point: Point) => Point} */
  const pixel = ([time, amount]) => [left + ((right - left) * time) / span, bottom - ((bottom - top) * amount) / most];

  trace(pen, [
    [left, top],
    [right, top],
  ]);
  stroke(pen, colours.line, 1);
  trace(pen, [
    [left, bottom],
    [right, bottom],
  ]);
  stroke(pen, colours.done, 1);
  write(pen, [left, top - 9], countsNodes(snapshot) ? `${figure(most)} ${what}` : `${what} ${figure(most)}`, { align: "left" });
  write(pen, [left, bottom + 10], timeText(header, 0), { align: "left" });
  write(pen, [right, bottom + 10], countsRounds(header) ? counted(Math.round(span), "round") : timeText(header, span), { align: "right" });

  trace(pen, series.points.map(pixel));
  stroke(pen, colours.done, 1);
  const past = [...series.points.filter(([time]) => time < t), /** @type {Point} */ ([t, value])].map(pixel);
  const head = past[past.length - 1];
  trace(pen, [[past[0][0], bottom], ...past, [head[0], bottom]]);
  fill(pen, colours.tint);
  trace(pen, past);
  stroke(pen, colours.open, 2);

  /** @type {(rounds: number | null, name: string, y: number) => void} */
  const mark = (rounds, name, y) => {
    if (rounds === null) {
      return;
    }
    const [x] = pixel([Math.min(rounds, span), 0]);
    const flip = x > (left + right) / 2;
    trace(
      pen,
      rounds > span
        ? []
        : [
            [x, top],
            [x, bottom],
          ],
    );
    stroke(pen, colours.ink, 1, [3, 4]);
    write(pen, [x + (flip ? -5 : 5), y], rounds > span ? `${name} ${figure(rounds)} →` : name, {
      align: flip ? "right" : "left",
      colour: colours.ink,
      halo: colours.card,
    });
  };
  mark(lower, "lower bound", bottom - 10);
  mark(upper, "paper's bound", bottom - 26);
  pen.beginPath();
  pen.arc(...head, 3.5, 0, 2 * Math.PI);
  fill(pen, colours.open);
  canvas.ariaLabel = `A chart of the ${what} over time, now ${figure(value)}`;
}
