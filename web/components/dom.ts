// Elements are built here alone, and text only ever becomes a text node.

const MOST_LISTED = 4;

export type Child = Node | string | number | undefined | false;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function build<Built extends Element>(element: Built, attributes: Attributes, children: readonly Child[]): Built {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, children);
}

export function fill<Parent extends Element>(parent: Parent, children: readonly Child[]): Parent {
  parent.replaceChildren();
  for (const child of children)
    if (child !== undefined && child !== false) parent.append(typeof child === "number" ? String(child) : child);
  return parent;
}

export function button(label: string, action: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = el("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** A check box stands before its label, and any other input behind it. */
export function field(label: string, input: HTMLInputElement): HTMLLabelElement {
  return el("label", { class: "labelled" }, ...(input.type === "checkbox" ? [input, label] : [label, input]));
}

export const empty = (text: string) => el("p", { class: "empty" }, text);
export const lead = (text: string) => el("p", { class: "lead" }, text);
export const footnote = (text: string) => el("p", { class: "footnote" }, text);
export const muted = (text: string) => el("span", { class: "muted" }, text);
export const buttonRow = (...buttons: Child[]) => el("p", { class: "buttons" }, ...buttons);

export function bullets(texts: readonly string[], className?: string): HTMLElement {
  return el("ul", { class: className }, ...texts.map((text) => el("li", {}, text)));
}

/** A bar whose length is `share` of the whole. */
export function meter(share: number, colour: string): HTMLElement {
  return el("span", { class: "meter" }, el("i", { style: `width:${100 * share}%;background:${colour}` }));
}

export function section(id: string, title: string, intro: string, ...content: Child[]): HTMLElement {
  const heading = el("h2", { id: `${id}-title` }, title);
  return el("section", { id, "aria-labelledby": heading.id }, heading, lead(intro), ...content);
}

/** A fault in one part leaves the rest of the page standing. */
export function guarded(draw: () => Child): Child {
  try {
    return draw();
  } catch (error) {
    console.error(error);
    return el("p", { class: "notice", role: "alert" }, `This part could not be drawn: ${error}`);
  }
}

/** A title that ends in `#` heads a column of figures. */
const classOf = (title = "") => (title.endsWith("#") ? "number" : undefined);

export function tableHead(titles: readonly string[]): HTMLElement {
  const cells = titles.map((title) => el("th", { scope: "col", class: classOf(title) }, title.replace(/#$/, "")));
  return el("thead", {}, el("tr", {}, ...cells));
}

export function table(titles: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement {
  const body = fill(
    el("tbody"),
    rows.map((cells) => el("tr", {}, ...cells.map((cell, index) => el("td", { class: classOf(titles[index]) }, cell)))),
  );
  return el(
    "div",
    { class: "table", tabindex: rows.length > 12 ? 0 : undefined },
    el("table", {}, tableHead(titles), body),
  );
}

export type Figure = readonly [label: string, value: Child, note?: string];

export function figures(items: readonly Figure[]): HTMLElement {
  const cells = items.map(([label, value, note]) =>
    el("div", {}, el("dt", {}, label), el("dd", {}, value, note && el("small", {}, note))),
  );
  return el("dl", { class: "figures" }, ...cells);
}

export type Link = readonly [id: string, label: string];

export function sectionLinks(links: readonly Link[], className?: string): HTMLElement {
  const anchors = links.map(([id, label]) => el("a", { href: `#${id}` }, label));
  return el("nav", { class: className, "aria-label": "Sections" }, ...anchors);
}

export function masthead(title: string, subtitle: Child, links: readonly Link[]): HTMLElement {
  document.title = `${title} · Entente`;
  const brand = el("p", { class: "brand" }, "Entente");
  const titles = el("div", {}, brand, el("h1", {}, title), el("p", { class: "subtitle" }, subtitle));
  return el("header", {}, el("div", {}, titles, sectionLinks(links)));
}

export const formatNumber: (number: number) => string = new Intl.NumberFormat("en", { maximumFractionDigits: 2 })
  .format;

/** The first few, and how many more there are. */
export function listText<Item>(items: readonly Item[], textOf: (item: Item) => string): string {
  const more = items.length > MOST_LISTED ? `, and ${items.length - MOST_LISTED} more` : "";
  return items.slice(0, MOST_LISTED).map(textOf).join(", ") + more;
}

export function pageData<Data>(): Data {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null") as Data;
}
