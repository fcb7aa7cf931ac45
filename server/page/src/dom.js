/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new TypeError(`The page has no ${type.name} #${id}.`);
  }
  return found;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {...(Node | string)} children
 */
export function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * Leaves unchanged text alone, so that a screen reader does not repeat it and a selection survives.
 * @param {HTMLElement} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * A row without a value is left out.
 * @param {HTMLElement} list
 * @param {string[][]} rows Each is a term and its value.
 */
export function setFacts(list, rows) {
  const shown = rows.filter(([, value]) => value);
  if (list.textContent !== shown.flat().join("")) {
    list.replaceChildren(...shown.map(([term, value]) => make("div", make("dt", term), make("dd", value))));
  }
}

/**
 * Gives a canvas the pixels of its box, which clears it, and returns a context that draws in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const across = Math.round(width * devicePixelRatio);
  const down = Math.round(height * devicePixelRatio);
  if (canvas.width !== across || canvas.height !== down) {
    canvas.width = across;
    canvas.height = down;
  }
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  pen.lineCap = pen.lineJoin = "round";
  return pen;
}

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
