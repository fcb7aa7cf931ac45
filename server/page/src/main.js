import { Fleet } from "./fleet.js";
import { showHeading } from "./heading.js";
import { Incidents } from "./incidents.js";
import { showLegend } from "./legend.js";
import { Live } from "./live.js";
import { Operator } from "./operator.js";
import { colours, followTheme } from "./palette.js";
import { Player } from "./player.js";
import { showProgress } from "./progress.js";
import { Recording } from "./recording.js";
import { showRobot } from "./robot-panel.js";
import { listenForKeys, tameClicks } from "./shortcuts.js";
import { Stage } from "./stage.js";
import { Walls } from "./walls.js";
import { isMaze } from "./words.js";

/** Text that changes faster than this cannot be read, and costs the map its frames. */
const panelGapMs = 150;

async function start() {
  const embedded = document.getElementById("recording")?.textContent;
  const source = embedded ? new Player(await Recording.open(embedded)) : new Live();
  const controls = source instanceof Live ? new Operator(source) : source;
  const walls = new Walls(source instanceof Live ? source : null);
  const incidents = new Incidents((time) => source instanceof Player && source.seek(time, true));
  let panelsDue = 0;
  /** A new mission lists the robots in another order, so the selection goes by name. */
  let selectedName = "";
  let legendFor = "";
  /** @type {unknown[]} */
  let plotted = [];

  /** @param {number} robot */
  const select = (robot) => {
    selectedName = source.snapshot?.robots[robot]?.name ?? "";
    showPanels();
  };
  /** @type {Stage} */
  const stage = new Stage(select, (cell) => walls.pickCell(cell));
  const fleet = new Fleet(select);
  followTheme(() => {
    stage.camera.moved = true;
    legendFor = "";
  });
  tameClicks();
  listenForKeys((by) => {
    const count = source.snapshot?.robots.length ?? 0;
    select(by === 0 || count === 0 ? -1 : (Math.max(stage.selected, by < 0 ? 0 : -1) + by + count) % count);
  });

  function followSelection() {
    const robots = source.snapshot?.robots ?? [];
    if (robots[stage.selected]?.name !== selectedName) {
      stage.selected = selectedName ? robots.findIndex(({ name }) => name === selectedName) : -1;
    }
  }

  function showPanels() {
    const { snapshot } = source;
    followSelection();
    showHeading(snapshot, source);
    controls.show(stage.selected);
    if (snapshot) {
      const { header, facts } = snapshot;
      const kind = [
        header.missionId,
        header.strategy,
        header.tags,
        isMaze(facts),
        facts.edges.length > facts.tree.length,
        snapshot.disputed.length > 0,
        snapshot.route.length > 0,
      ].join();
      if (kind !== legendFor) {
        legendFor = kind;
        showLegend(snapshot);
      }
      const plot = [snapshot, innerWidth, colours.ink];
      if (plot.some((input, at) => input !== plotted[at])) {
        plotted = plot;
        showProgress(snapshot, source.series);
      }
      fleet.show(snapshot, stage.selected, controls instanceof Operator ? controls.blinking : "");
      walls.show(snapshot);
      incidents.show(snapshot);
      showRobot(snapshot, stage.selected);
    }
  }

  /** @param {number} now */
  function paintFrame(now) {
    requestAnimationFrame(paintFrame);
    if (source instanceof Player) {
      source.play(now);
    }
    if (now >= panelsDue || source.jumped) {
      panelsDue = now + panelGapMs;
      showPanels();
    }
    if (source.snapshot) {
      followSelection();
      stage.tick(source.snapshot, now, source.jumped);
      source.jumped = false;
    }
  }
  requestAnimationFrame(paintFrame);
}

start().catch((problem) => showHeading(null, { stale: true, replay: true, notice: `This browser cannot show the page: ${problem}` }));
