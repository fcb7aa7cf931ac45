import { Camera } from "./camera.js";
import { KnownMap } from "./known-map.js";
import { find, freshContext, part } from "./dom.js";
import { distance, steerCamera } from "./gestures.js";
import { MazeView } from "./maze-view.js";
import { paintOverlay } from "./overlay.js";
import { robotMarks } from "./robot-marks.js";
import { paintRoute } from "./route.js";
import { Sprite, spreadOut } from "./sprite.js";
import { TreeView } from "./tree-view.js";
import { isMaze } from "./words.js";
/** @import { Snapshot } from "./format.js" */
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
  /** @type {{ snapshot: Snapshot | null, due: number }} */
  #paintedRoute = { snapshot: null, due: 0 };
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
   * @param {Snapshot} snapshot
   * @param {number} now
   * @param {boolean} jump The snapshot does not follow on from the last, so robots do not glide to it.
   */
  tick(snapshot, now, jump) {
    // A map too large to paint within a frame is painted less often, so that the controls still answer.
    const resting = now < this.#restUntil;
    if (resting !== (this.#box.ariaBusy === "true")) {
      this.#box.ariaBusy = String(resting);
    }
    if (resting) {
      return;
    }
    const started = performance.now();
    const elapsedMs = now - this.#lastTick;
    this.#lastTick = now;
    if (snapshot.known.nodes > 0) {
      const fresh = snapshot !== this.#scene?.snapshot;
      this.#paint(fresh || !this.#scene ? this.#take(snapshot, now, jump) : this.#scene, elapsedMs, fresh);
    } else if (this.#scene) {
      this.#scene = null;
      [this.#map, this.#route, this.#overlay].forEach((canvas) => freshContext(canvas));
    }
    const cost = performance.now() - started;
    this.#restUntil = cost > 40 ? now + 2 * cost : 0;
  }

  /**
   * @param {Snapshot} snapshot
   * @param {number} now
   * @param {boolean} jump
   */
  #take(snapshot, now, jump) {
    const last = this.#scene?.snapshot.facts === snapshot.facts ? this.#scene : null;
    const map = last?.map.leadsTo(snapshot) ? last.map : new KnownMap(snapshot.facts);
    const view = last?.view ?? (isMaze(snapshot.facts) ? new MazeView(snapshot) : new TreeView(snapshot));
    const sprites = snapshot.robots.map((_, index) => last?.sprites[index] ?? new Sprite());
    map.advance(snapshot);
    this.camera.moved ||= map !== last?.map;
    if (snapshot.header.floor) {
      sprites.forEach((sprite, index) => sprite.place(snapshot.robots[index], snapshot.header.cellMm));
    } else {
      sprites.forEach((sprite, index) => sprite.follow(snapshot.robots[index], map, now, jump || map !== last?.map));
      spreadOut(snapshot.robots, sprites);
    }
    return (this.#scene = { snapshot, map, view, sprites });
  }

  /**
   * @param {Scene} scene
   * @param {number} elapsedMs
   * @param {boolean} fresh
   */
  #paint(scene, elapsedMs, fresh) {
    const { map, view, sprites } = scene;
    const { camera } = this;
    const rearranged = view.arrange(elapsedMs);
    camera.frame(view.box, view.square);
    const whole = rearranged || camera.moved || (map.changed.size > 0 && !view.paintsChanges);
    if (whole) {
      view.paint(freshContext(this.#map, camera.width, camera.height), camera, map);
      this.#box.classList.toggle("zoomed", camera.zoom > 1);
    } else if (map.changed.size > 0) {
      view.paint(/** @type {CanvasRenderingContext2D} */ (this.#map.getContext("2d")), camera, map, map.changed);
    }
    map.changed.clear();
    camera.moved = false;

    const reselected = this.selected !== this.#paintedSelection;
    const hasRoute = this.selected in scene.snapshot.robots;
    if (whole || reselected || (hasRoute && scene.snapshot !== this.#paintedRoute.snapshot && this.#lastTick >= this.#paintedRoute.due)) {
      const pen = freshContext(this.#route, camera.width, camera.height);
      const length = hasRoute ? paintRoute(pen, scene, camera, this.selected) : 0;
      this.#paintedRoute = { snapshot: scene.snapshot, due: this.#lastTick + length * routeRestMs };
    }

    const moving = sprites.filter((sprite) => sprite.advance(view, elapsedMs)).length > 0;
    if (whole || fresh || moving || reselected) {
      paintOverlay(freshContext(this.#overlay, camera.width, camera.height), scene, camera, this.selected);
      this.#paintedSelection = this.selected;
    }
  }

  /** @param {Point} at */
  #robotNear(at) {
    const marks = this.#scene ? robotMarks(this.#scene, this.camera) : [];
    const gaps = marks.map((mark) => distance(at, mark.at));
    return marks[gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b), tapReach))]?.index ?? -1;
  }
}
