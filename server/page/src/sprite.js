import { reducedMotion } from "./dom.js";
import { distance } from "./gestures.js";
import { isOffFloor } from "./words.js";
/** @import { KnownMap } from "./known-map.js" */
/** @import { Robot } from "./format.js" */
/** @import { Point } from "./marks.js" */
/** @typedef {{ node: number, beyond: number }} Spot */
/** @typedef {{ point(node: number, beyond?: number): Point }} Places */

const slowestMoveMs = 600;
const longestGlide = 48;
const placesInRing = 8;

/** Where a robot is drawn. Frames come in steps, and may skip some; a sprite glides after them along the corridors. */
export class Sprite {
  /** @type {Point | null} */
  at = null;
  /** @type {Point} From the middle of its node, in radii, so that robots that share one can all be seen. */
  aside = [0, 0];
  /** @type {Point} */
  wantedAside = [0, 0];
  /** For one robot of a crowd too large to count by eye, its size; else 0. */
  crowd = 0;
  /** @type {Spot} */
  #goal = { node: 0, beyond: -1 };
  /** @type {Spot[]} */
  #way = [];
  #leftMs = 0;
  #movedAt = 0;
  /** @type {Point | null} On a floor, where it really is. */
  #pose = null;

  /**
   * On a floor frames come so often that there is nothing to glide over.
   * @param {Robot} robot
   * @param {number} cellMm Recordings that do not say have the classic size.
   */
  place({ x, y }, cellMm = 180) {
    this.#pose = [x / cellMm - 0.5, 0.5 - y / cellMm];
  }

  /**
   * @param {Robot} robot
   * @param {KnownMap} map
   * @param {number} now
   * @param {boolean} jump
   */
  follow({ node, beyond }, map, now, jump) {
    const from = this.#goal;
    this.#goal = { node, beyond };
    if (jump || reducedMotion.matches || !this.at) {
      this.#way = [];
    } else if (node !== from.node || beyond !== from.beyond) {
      const nodes = map.neighbours[node].includes(from.node) ? [node] : map.way(from.node, node, longestGlide);
      const before = this.#way.filter((spot) => spot.beyond < 0).slice(-longestGlide);
      const between = (nodes ?? []).map((step) => ({ node: step, beyond: -1 }));
      this.#way = nodes ? [...before, ...between, this.#goal] : [this.#goal];
      // A little longer than the last move took, so that the next comes before this one has stopped.
      this.#leftMs = Math.min(slowestMoveMs, 1.2 * (now - this.#movedAt));
      this.#movedAt = now;
    }
  }

  /**
   * Returns whether it has moved.
   * @param {Places} view
   * @param {number} elapsedMs
   */
  advance(view, elapsedMs) {
    if (this.#pose) {
      this.at = this.#pose;
      return false;
    }
    const moving = this.#way.length > 0 || distance(this.aside, this.wantedAside) > 0.02;
    const pull = reducedMotion.matches || !this.at ? 1 : Math.min(1, elapsedMs / 100);
    this.aside = partWay(this.aside, this.wantedAside, pull);

    const points = this.#way.map((spot) => view.point(spot.node, spot.beyond));
    let at = this.at ?? [0, 0];
    const length = points.reduce((sum, point, index) => sum + distance(points[index - 1] ?? at, point), 0);
    let stride = elapsedMs >= this.#leftMs ? Infinity : (length * elapsedMs) / this.#leftMs;
    this.#leftMs -= elapsedMs;
    for (const point of points) {
      const gap = distance(at, point);
      if (gap > stride) {
        this.at = partWay(at, point, stride / gap);
        return true;
      }
      at = point;
      stride = stride - gap;
      this.#way.shift();
    }
    this.at = view.point(this.#goal.node, this.#goal.beyond);
    return moving;
  }
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} share
 * @returns {Point}
 */
const partWay = (from, to, share) => [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];

/**
 * Puts robots that share a place into a ring.
 * @param {Robot[]} robots
 * @param {Sprite[]} sprites
 */
export function spreadOut(robots, sprites) {
  /** @type {Map<string, Sprite[]>} */
  const crowds = new Map();
  robots.forEach((robot, index) => {
    const key = isOffFloor(robot) ? `off ${index}` : `${robot.node} ${robot.beyond}`;
    crowds
      .set(key, crowds.get(key) ?? [])
      .get(key)
      ?.push(sprites[index]);
  });
  for (const crowd of crowds.values()) {
    const radius = crowd.length === 1 ? 0 : 1.1 / Math.sin(Math.PI / Math.min(crowd.length, placesInRing));
    crowd.forEach((sprite, place) => {
      const angle = (2 * Math.PI * (place + (crowd.length > 2 ? 0.5 : 0))) / Math.min(crowd.length, placesInRing);
      sprite.crowd = place === crowd.length - 1 && crowd.length > placesInRing ? crowd.length : 0;
      sprite.wantedAside = [-radius * Math.cos(angle), -radius * Math.sin(angle)];
    });
  }
}
