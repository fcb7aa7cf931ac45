// The symbols of the map and its legend. Each has a shape of its own, so that none depends on its colour.
import { colours } from "./palette.js";

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {[x: number, y: number]} Point */

/**
 * @param {Pen} pen
 * @param {string} colour
 * @param {number} width
 * @param {number[]} dashes
 */
export function stroke(pen, colour, width, dashes = []) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {string} colour
 */
export function fill(pen, colour) {
  pen.fillStyle = colour;
  pen.fill();
}

/**
 * @param {Pen} pen
 * @param {Point[]} points
 */
export function trace(pen, points) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
}

/**
 * @param {Pen} pen
 * @param {Point} at
 * @param {string} text
 * @param {{ size?: number, colour?: string, align?: CanvasTextAlign, halo?: string }} style
 */
export function write(pen, [x, y], text, { size = 11, colour = colours.muted, align = "center", halo } = {}) {
  Object.assign(pen, { font: `600 ${size}px system-ui, sans-serif`, textAlign: align, textBaseline: "middle", fillStyle: colour });
  if (halo) {
    Object.assign(pen, { strokeStyle: halo, lineWidth: 4 }).setLineDash([]);
    pen.strokeText(text, x, y + 0.5);
  }
  pen.fillText(text, x, y + 0.5);
}

/**
 * A house.
 * @param {Pen} pen
 * @param {Point} at
 * @param {number} r
 */
export function drawRoot(pen, [x, y], r) {
  trace(pen, [
    [x, y - 1.15 * r],
    [x + r, y - 0.25 * r],
    [x + r, y + r],
    [x - r, y + r],
    [x - r, y - 0.25 * r],
  ]);
  pen.closePath();
  fill(pen, colours.warn);
  stroke(pen, colours.ink, 1.5);
}

/**
 * A diamond.
 * @param {Pen} pen
 * @param {Point} at
 * @param {number} r
 */
export function drawAnchor(pen, [x, y], r) {
  trace(pen, [
    [x, y - r],
    [x + r, y],
    [x, y + r],
    [x - r, y],
  ]);
  pen.closePath();
  stroke(pen, colours.floor, r / 4 + 2.5);
  stroke(pen, colours.anchor, r / 4 + 0.5);
}

/**
 * An arrowhead with its tip at a point.
 * @param {Pen} pen
 * @param {Point} tip
 * @param {Point} direction Of length 1.
 * @param {number} size
 */
export function drawDangling(pen, [x, y], [dx, dy], size) {
  const backX = x - dx * size;
  const backY = y - dy * size;
  const half = size * 0.7;
  trace(pen, [
    [x, y],
    [backX + dy * half, backY - dx * half],
    [backX - dy * half, backY + dx * half],
  ]);
  fill(pen, colours.dangling);
}

/**
 * A lettered tag on the side of a cell, for a line of the Walls card.
 * @param {Pen} pen
 * @param {Point} at
 * @param {string} letter
 */
export function drawDispute(pen, [x, y], letter) {
  pen.beginPath();
  pen.roundRect(x - 6, y - 7, 12, 14, 3);
  fill(pen, colours.card);
  stroke(pen, colours.bad, 1.5);
  write(pen, [x, y], letter, { size: 10, colour: colours.bad });
}

/**
 * A numbered disc; hollow when it is out of range; a square with a sign when it is in trouble.
 * @param {Pen} pen
 * @param {Point} at
 * @param {number} r
 * @param {{ label: string, colour: string, trouble?: string, away?: boolean }} look
 */
export function drawRobot(pen, [x, y], r, { label, colour, trouble, away }) {
  pen.beginPath();
  if (trouble) {
    const half = Math.max(r, 8);
    const dead = trouble === "dead";
    pen.rect(x - half, y - half, 2 * half, 2 * half);
    fill(pen, dead ? "#c01530" : colours.warn);
    stroke(pen, colours.ink, 1.5);
    write(pen, [x, y], troubleSign(trouble), { size: half * 1.6, colour: dead ? "#fff" : "#000" });
    return;
  }
  pen.arc(x, y, r, 0, 2 * Math.PI);
  fill(pen, away ? colours.card : colour);
  stroke(pen, away ? colours.ink : "#fff", r < 7 ? 1 : 1.5, away ? [2, 3.5] : []);
  if (r >= 7) {
    write(pen, [x, y], label, { size: Math.round(r * (label.length > 2 ? 0.8 : 1.15)), colour: away ? colours.ink : "#fff" });
  }
}

/** @param {string} trouble */
export const troubleSign = (trouble) => ({ dead: "×", silent: "?" })[trouble] ?? "!";
