/** @import { Point } from "./marks.js" */
/** @typedef {{ left: number, top: number, right: number, bottom: number }} Box */

const stageMargin = 14;

/** Maps the units of a view to CSS pixels: the whole box fitted into the stage, and then the user's zoom. */
export class Camera {
  width = 1;
  height = 1;
  zoom = 1;
  scaleX = 1;
  scaleY = 1;
  /** Set whenever what was painted no longer fits; the painter clears it. */
  moved = true;
  /** @type {Box} */
  #box = { left: 0, top: 0, right: 1, bottom: 1 };
  #square = true;
  /** The middle of the stage, as fractions of the box. */
  #focus = [0.5, 0.5];
  #origin = [0, 0];

  /**
   * @param {Box} box
   * @param {boolean} square Both axes must have the same scale.
   */
  frame(box, square) {
    if (box !== this.#box || square !== this.#square) {
      this.#box = box;
      this.#square = square;
      this.#settle();
    }
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    this.width = width;
    this.height = height;
    this.#settle();
  }

  /**
   * @param {number} factor
   * @param {Point} about The pixel that stays where it is.
   */
  zoomBy(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const most = Math.max(1, (this.zoom * 120) / Math.min(this.scaleX, this.scaleY));
    const zoom = Math.min(most, Math.max(1, this.zoom * factor));
    const grown = zoom / this.zoom - 1;
    this.zoom = zoom;
    this.#settle();
    this.panBy((this.width / 2 - x) * grown, (this.height / 2 - y) * grown);
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  panBy(dx, dy) {
    const { left, top, right, bottom } = this.#box;
    this.#focus = [this.#focus[0] - dx / (this.scaleX * (right - left)), this.#focus[1] - dy / (this.scaleY * (bottom - top))];
    this.#settle();
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  pixel([x, y]) {
    return [this.#origin[0] + x * this.scaleX, this.#origin[1] + y * this.scaleY];
  }

  #settle() {
    const { left, top, right, bottom } = this.#box;
    const across = right - left;
    const down = bottom - top;
    const fitX = Math.max(1, this.width - 2 * stageMargin) / across;
    const fitY = Math.max(1, this.height - 2 * stageMargin) / down;
    this.scaleX = this.zoom * (this.#square ? Math.min(fitX, fitY) : fitX);
    // A wide tree needs its zoom across; its levels stay within sight of each other.
    this.scaleY = this.#square ? this.scaleX : Math.min(this.zoom * fitY, Math.max(fitY, 120));
    const slack = [fitX / this.scaleX, fitY / this.scaleY].map((shown) => Math.max(0, 1 - shown) / 2);
    this.#focus = this.#focus.map((at, axis) => Math.min(0.5 + slack[axis], Math.max(0.5 - slack[axis], at)));
    this.#origin = [
      this.width / 2 - (left + this.#focus[0] * across) * this.scaleX,
      this.height / 2 - (top + this.#focus[1] * down) * this.scaleY,
    ];
    this.moved = true;
  }
}
