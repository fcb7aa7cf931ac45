import { Camera } from "./camera.js";
import { Chart } from "./chart.js";
import { find, freshContext, part } from "./dom.js";
import { distance, steerCamera } from "./gestures.js";
import { MazeView } from "./maze-view.js";
import { paintOverlay, robotPixel } from "./overlay.js";
import { paintRoute } from "./route.js";
import { Sprite, spreadOut } from "./sprite.js";
import { TreeView } from "./tree-view.js";
/** @import { Moment } from "./format.js" */
/** @import { Point } from "./marks.js" */
/** @import { Scene } from "./overlay.js" */

/** How far from a robot a finger may land, in pixels. */
const tapReach = 24;

/** A route of thousands of cells takes longer than a frame to paint, so it waits this long for each before it is painted again. */
const routeRestMs = 0.1;

/** The map and what moves on it: three canvases, so that a robot's step does not cost painting the maze or a route. */
export class Stage {
  selected = -1;
  camera = new Camera();
  #box = part("stage");
  #map = find("map", HTMLCanvasElement);
  #route = find("route", HTMLCanvasElement);
  #overlay = find("overlay", HTMLCanvasElement);
  /** @type {Scene | null} */
  #scene = null;
  #paintedSelection = -1;
  /** @type {{ moment: Moment | null, due: number }} */
  #paintedRoute = { moment: null, due: 0 };
  #restUntil = 0;
  #lastTick = 0;

  /**
   * @param {(robot: number) => void} picked
   * @param {(name: string) => void} pickedCell
   */
  constructor(picked, pickedCell) {
    steerCamera(this.#box, this.camera, (at) => {
      picked(this.#robotNear(at));
      if (this.#scene?.view instanceof MazeView) {
        const [left, top] = this.camera.pixel([0, 0]);
        pickedCell(`${Math.round((at[0] - left) / this.camera.scaleX)},${Math.round((top - at[1]) / this.camera.scaleX)}`);
      }
    });
    new ResizeObserver(() => this.camera.resize(this.#box.clientWidth, this.#box.clientHeight)).observe(this.#box);
  }

  /**
   * Paints whatever has changed since the last call.
   * @param {Moment} moment
   * @param {number} now
   * @param {boolean} jump The moment does not follow on from the last, so robots do not glide to it.
   */
  tick(moment, now, jump) {
    // A map too large to paint within a frame is painted less often, so that the controls still answer.
    const resting = now < this.#restUntil;
    if (resting !== (this.#box.ariaBusy === "true")) {
      this.#box.ariaBusy = String(resting);
    }
    if (resting) {
      return;
    }
    const [started, elapsedMs] = [performance.now(), now - this.#lastTick];
    this.#lastTick = now;
    if (moment.known.nodes > 0) {
      const fresh = moment !== this.#scene?.moment;
      this.#paint(fresh || !this.#scene ? this.#take(moment, now, jump) : this.#scene, elapsedMs, fresh);
    } else if (this.#scene) {
      this.#scene = null;
      [this.#map, this.#route, this.#overlay].forEach((canvas) => freshContext(canvas));
    }
    const cost = performance.now() - started;
    this.#restUntil = cost > 40 ? now + 2 * cost : 0;
  }

  /**
   * @param {Moment} moment
   * @param {number} now
   * @param {boolean} jump
   */
  #take(moment, now, jump) {
    const last = this.#scene?.moment.facts === moment.facts ? this.#scene : null;
    const chart = last?.chart.leadsTo(moment) ? last.chart : new Chart(moment.facts);
    const view = last?.view ?? (moment.facts.nodes[0].name === undefined ? new MazeView(moment) : new TreeView(moment));
    const sprites = moment.robots.map((_, index) => last?.sprites[index] ?? new Sprite());
    chart.advance(moment);
    this.camera.moved ||= chart !== last?.chart;
    if (moment.header.floor) {
      sprites.forEach((sprite, index) => sprite.place(moment.robots[index]));
    } else {
      sprites.forEach((sprite, index) => sprite.follow(moment.robots[index], chart, now, jump || chart !== last?.chart));
      spreadOut(moment.robots, sprites);
    }
    return (this.#scene = { moment, chart, view, sprites });
  }

  /**
   * @param {Scene} scene
   * @param {number} elapsedMs
   * @param {boolean} fresh
   */
  #paint(scene, elapsedMs, fresh) {
    const [{ chart, view, sprites }, { camera }] = [scene, this];
    const rearranged = view.arrange(elapsedMs);
    camera.frame(view.box, view.square);
    const whole = rearranged || camera.moved || (chart.changed.size > 0 && !view.paintsChanges);
    if (whole) {
      view.paint(freshContext(this.#map, camera.width, camera.height), camera, chart);
      this.#box.classList.toggle("zoomed", camera.zoom > 1);
    } else if (chart.changed.size > 0) {
      view.paint(/** @type {CanvasRenderingContext2D} */ (this.#map.getContext("2d")), camera, chart, chart.changed);
    }
    chart.changed.clear();
    camera.moved = false;

    const [reselected, hasRoute] = [this.selected !== this.#paintedSelection, this.selected in scene.moment.robots];
    if (whole || reselected || (hasRoute && scene.moment !== this.#paintedRoute.moment && this.#lastTick >= this.#paintedRoute.due)) {
      const pen = freshContext(this.#route, camera.width, camera.height);
      const length = hasRoute ? paintRoute(pen, scene, camera, this.selected) : 0;
      this.#paintedRoute = { moment: scene.moment, due: this.#lastTick + length * routeRestMs };
    }

    const moving = sprites.filter((sprite) => sprite.advance(view, elapsedMs)).length > 0;
    if (whole || fresh || moving || reselected) {
      paintOverlay(freshContext(this.#overlay, camera.width, camera.height), scene, camera, this.selected);
      this.#paintedSelection = this.selected;
    }
  }

  /** @param {Point} at */
  #robotNear(at) {
    const scene = this.#scene;
    const gaps = scene?.sprites.map((_, index) => distance(at, robotPixel(scene, this.camera, index))) ?? [];
    return gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b), tapReach));
  }
}
