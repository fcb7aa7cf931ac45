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
