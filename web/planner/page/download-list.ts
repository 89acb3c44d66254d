import { el, table } from "../../components/dom.ts";
import { urlOf } from "../../components/server-link.ts";
import type { Download } from "../state.ts";

const sizeText = (bytes: number) => (bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`);

export function downloadLink(name: string, text: string, className?: string): HTMLElement {
  return el("a", { href: urlOf("download", { name }), download: true, class: className }, text);
}

export function downloadList(downloads: readonly Download[]): HTMLElement {
  return table(
    ["File", "What it is", "Size#"],
    downloads.map(({ name, purpose, bytes }) => [
      downloadLink(name, name.replace(/^.*[/\\]/, "")),
      purpose,
      sizeText(bytes),
    ]),
  );
}
