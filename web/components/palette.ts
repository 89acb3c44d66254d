import { el } from "./dom.ts";

/** Okabe and Ito's colours, then some of Paul Tol's, which stay apart under colour blindness. Names always stand beside them. */
const COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#332288",
  "#999933",
  "#882255",
  "#44aa99",
  "#ddcc77",
  "#aa4499",
];
export const [INK, MUTED] = ["#17212b", "#98a2ad"];

export const colourAt = (index: number): string => (index < 0 ? MUTED : (COLOURS[index % COLOURS.length] ?? MUTED));

export function labelled(text: string, colour: string): HTMLElement {
  return el("span", { class: "labelled" }, el("i", { class: "swatch", style: `background:${colour}` }), text);
}

export function legend(items: readonly (readonly [text: string, colour: string])[]): HTMLElement {
  return el("p", { class: "legend" }, ...items.map(([text, colour]) => labelled(text, colour)));
}
