import { part } from "./dom.js";

/**
 * The keys that work anywhere on the page.
 * @param {(by: number) => void} cycle Picks the next or the previous robot, or with 0 none.
 */
export function listenForKeys(cycle) {
  /** @param {string} id */
  const press = (id) => part(id).hidden || part(id).click();
  /** @type {Record<string, () => void>} */
  const keys = { " ": () => press("pause"), ".": () => press("step"), "]": () => cycle(1), "[": () => cycle(-1), Escape: () => cycle(0) };
  document.addEventListener("keydown", (event) => {
    const hasOwnUse = event.key === " " && event.target instanceof Element && event.target.closest("button, select, summary, [type=radio]");
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (event.key in keys && !isTyping && !hasOwnUse && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      keys[event.key]();
    }
  });
}

/** Buttons that are meant to be pressed many times in a row. */
const repeatable = "#step, .zoom button";

/**
 * The second click of a double click would undo the first, or be refused. And a control that was clicked gives up the focus,
 * so that Space pauses and does not press it again. Keyboard users keep their focus.
 */
export function tameClicks() {
  /** @type {(event: Event, selector: string) => HTMLElement | null} */
  const hit = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);
  let byPointer = false;
  document.addEventListener("pointerdown", () => (byPointer = true), true);
  document.addEventListener("keydown", () => (byPointer = false), true);
  document.addEventListener("change", (event) => byPointer && hit(event, "select")?.blur());
  document.addEventListener(
    "click",
    (event) => {
      if (byPointer) {
        hit(event, "button, summary, [type=radio]")?.blur();
      }
      if (event.detail > 1 && hit(event, "button") && !hit(event, repeatable)) {
        event.stopPropagation();
      }
    },
    true,
  );
}
