const colourNames = /** @type {const} */ ([
  "card",
  "line",
  "ink",
  "muted",
  "unknown",
  "floor",
  "tint",
  "open",
  "done",
  "dangling",
  "anchor",
  "good",
  "bad",
  "warn",
]);

/** The colours of theme.css, for the canvases. */
export const colours = /** @type {Record<typeof colourNames[number], string>} */ ({});

/** All dark enough for a white number. The number tells robots apart; the colour only helps the eye to follow one. */
const robotColours = ["#1d5fd1", "#c2255c", "#0b7a5a", "#a85400", "#6d3fd1", "#0a7391", "#5c7000", "#a03aa8"];

/** @param {number} index */
export const robotColour = (index) => robotColours[index % robotColours.length];

/** @param {() => void} repaint Called whenever the system turns from light to dark, or back. */
export function followTheme(repaint) {
  const read = () => {
    const style = getComputedStyle(document.documentElement);
    colourNames.forEach((name) => (colours[name] = style.getPropertyValue(`--${name}`)));
  };
  read();
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    read();
    repaint();
  });
}
