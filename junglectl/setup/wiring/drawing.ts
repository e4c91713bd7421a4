/** Schematic symbols as SVG. Every part runs along or down the sheet, from one given point to another. */

export type Point = readonly [x: number, y: number];

const INK = "#111";
const RESISTOR_LENGTH = 36;

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function wire(...points: Point[]): string {
  return `<polyline points="${points.join(" ")}"/>`;
}

function solid(...points: Point[]): string {
  return `<polygon points="${points.join(" ")}" fill="${INK}"/>`;
}

export function junction([x, y]: Point): string {
  return `<circle cx="${x}" cy="${y}" r="2.5" fill="${INK}"/>`;
}

/** Each line of the text goes under the one before. */
export function label([x, y]: Point, text: string, anchor: "start" | "middle" | "end" = "start"): string {
  const line = (words: string, index: number): string =>
    `<text x="${x}" y="${y + 15 * index}" text-anchor="${anchor}" fill="${INK}" stroke="none">${escaped(words)}</text>`;
  return text.split("\n").map(line).join("");
}

/** Where a wire leaves the drawing, to the left or to the right. */
export function terminal([x, y]: Point, text: string, side: "left" | "right"): string {
  const top = y + 4 - 7.5 * (text.split("\n").length - 1);
  const name = side === "left" ? label([x - 9, top], text, "end") : label([x + 9, top], text);
  return `<circle cx="${x}" cy="${y}" r="3.5" fill="#fff"/>${name}`;
}

export function supply([x, y]: Point, text: string): string {
  return wire([x - 9, y], [x + 9, y]) + label([x, y - 7], text, "middle");
}

export function ground([x, y]: Point): string {
  return [11, 7, 3].map((half, row) => wire([x - half, y + 4 * row], [x + half, y + 4 * row])).join("");
}

export function box([x, y]: Point, width: number, height: number): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}"/>`;
}

export function barrier(from: Point, to: Point): string {
  return `<g stroke="#b3261e" stroke-dasharray="7 5">${wire(from, to)}</g>`;
}

/** `symbol` is drawn about the origin and along x, and is turned to lie between the two points. */
function between(from: Point, to: Point, length: number, symbol: string, text: string): string {
  const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const half = Math.hypot(to[0] - from[0], to[1] - from[1]) / 2;
  const degrees = Math.round((180 * Math.atan2(to[1] - from[1], to[0] - from[0])) / Math.PI);
  const leads = wire([-half, 0], [-length / 2, 0]) + wire([length / 2, 0], [half, 0]);
  const extraLines = text.split("\n").length - 1;
  const name =
    from[1] === to[1]
      ? label([x, y - 14 - 15 * extraLines], text, "middle")
      : label([x + 15, y + 4 - 7.5 * extraLines], text);
  return `<g transform="translate(${x} ${y}) rotate(${degrees})">${leads}${symbol}</g>${name}`;
}

export function resistor(from: Point, to: Point, text: string): string {
  return between(from, to, RESISTOR_LENGTH, box([-RESISTOR_LENGTH / 2, -6], RESISTOR_LENGTH, 12), text);
}

export function capacitor(from: Point, to: Point, text: string): string {
  return between(from, to, 7, wire([-3.5, -10], [-3.5, 10]) + wire([3.5, -10], [3.5, 10]), text);
}

export function diode(anode: Point, cathode: Point, text: string): string {
  return between(anode, cathode, 12, solid([-6, -7], [6, 0], [-6, 7]) + wire([6, -8], [6, 8]), text);
}

export function coil(from: Point, to: Point, text: string): string {
  return between(from, to, 40, `<path d="M-20 0${"a5 7 0 0 1 10 0".repeat(4)}"/>`, text);
}

export function pushSwitch(from: Point, to: Point, text: string): string {
  const symbol = wire([-12, -6], [12, -6]) + wire([0, -6], [0, -11]) + junction([-10, 0]) + junction([10, 0]);
  return between(from, to, 20, symbol, text);
}

function placed([x, y]: Point, ...shapes: string[]): string {
  return `<g transform="translate(${x} ${y})">${shapes.join("")}</g>`;
}

/** The base is at the point. The collector is 30 right and 30 up, and the emitter 30 right and 30 down. */
export function npn(base: Point, text: string): string {
  return placed(
    base,
    wire([0, 0], [12, 0]),
    wire([12, -13], [12, 13]),
    wire([12, -5], [30, -17], [30, -30]),
    wire([12, 5], [30, 17], [30, 30]),
    solid([29, 16.5], [21, 14.5], [24.5, 9.5]),
    label([40, -3], text),
  );
}

/** An N-channel MOSFET on its side. The source is 30 left of the point, the drain 30 right, and the gate 40 above. */
export function mosfet(centre: Point, text: string): string {
  return placed(
    centre,
    wire([-30, 0], [-12, 0], [-12, -16]),
    wire([30, 0], [12, 0], [12, -16]),
    wire([-12, 0], [0, 0], [0, -16]),
    solid([0, -15], [-3, -8], [3, -8]),
    ...[-12, 0, 12].map((x) => wire([x - 4, -16], [x + 4, -16])),
    wire([-14, -22], [14, -22]),
    wire([0, -22], [0, -40]),
    label([-25, -6], "S", "middle"),
    label([25, -6], "D", "middle"),
    label([7, -28], "G"),
    label([0, 22], text, "middle"),
  );
}

/** The inputs are 15 above and below the point, and the output is 60 to its right. */
export function amplifier([x, y]: Point): string {
  return placed(
    [x, y],
    wire([0, -30], [60, 0], [0, 30], [0, -30]),
    label([5, -10], "+"),
    label([5, 19], "−"),
  );
}

/** Black on its own white ground, for paper and for a dark page alike. */
export function drawing(title: string, width: number, height: number, shapes: readonly string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height + 24}" viewBox="0 0 ${width} ${height + 24}" role="img">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<g fill="none" stroke="${INK}" stroke-width="1.4" font-family="Arial, Helvetica, sans-serif" font-size="13">`,
    ...shapes,
    label([width - 10, height + 14], `${title}: calculated, and never built`, "end"),
    "</g>",
    "</svg>\n",
  ].join("\n");
}
