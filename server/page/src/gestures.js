import { part } from "./dom.js";
/** @import { Camera } from "./camera.js" */
/** @import { Point } from "./marks.js" */

const tapSlop = 6;

/**
 * Lets the mouse, fingers, keys and buttons move the camera.
 * @param {HTMLElement} stage
 * @param {Camera} camera
 * @param {(at: Point) => void} tapped
 */
export function steerCamera(stage, camera, tapped) {
  /** @type {Map<number, Point>} */
  const fingers = new Map();
  let travelled = 0;
  /** @type {(event: MouseEvent) => Point} */
  const pointOf = (event) => [event.offsetX, event.offsetY];

  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    travelled = fingers.size === 0 ? 0 : Infinity;
    fingers.set(event.pointerId, pointOf(event));
  });
  stage.addEventListener("pointermove", (event) => {
    const was = fingers.get(event.pointerId);
    const now = pointOf(event);
    if (!was) {
      return;
    }
    const other = [...fingers.values()].find((finger) => finger !== was);
    fingers.set(event.pointerId, now);
    travelled += distance(was, now);
    camera.panBy((now[0] - was[0]) / fingers.size, (now[1] - was[1]) / fingers.size);
    if (other) {
      camera.zoomBy(distance(now, other) / Math.max(1, distance(was, other)), [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
    }
  });
  stage.addEventListener("pointerup", (event) => {
    if (fingers.delete(event.pointerId) && travelled < tapSlop) {
      tapped(pointOf(event));
    }
  });
  stage.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
  stage.addEventListener(
    "wheel",
    (event) => {
      // Over a map that is zoomed out the wheel scrolls the page, where that can scroll. With Ctrl it is a pinch.
      const canScroll = event.deltaY > 0 || scrollY > 0;
      if (camera.zoom === 1 && canScroll && !event.ctrlKey) {
        return;
      }
      event.preventDefault();
      camera.zoomBy(Math.exp(-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 400 : 12)), pointOf(event));
    },
    { passive: false },
  );

  /** @type {Record<string, () => void>} */
  const keys = {
    "+": () => camera.zoomBy(1.5),
    "=": () => camera.zoomBy(1.5),
    "-": () => camera.zoomBy(1 / 1.5),
    0: () => camera.zoomBy(0),
    ArrowLeft: () => camera.panBy(60, 0),
    ArrowRight: () => camera.panBy(-60, 0),
    ArrowUp: () => camera.panBy(0, 60),
    ArrowDown: () => camera.panBy(0, -60),
  };
  stage.addEventListener("keydown", (event) => {
    if (event.key in keys && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  part("zoom-in").addEventListener("click", keys["+"]);
  part("zoom-out").addEventListener("click", keys["-"]);
  part("zoom-fit").addEventListener("click", keys[0]);
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
