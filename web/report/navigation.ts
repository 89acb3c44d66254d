// Links to the report's sections.
import { drawLazyBefore } from "../components/lazy.ts";

/** The parts above it are drawn first, as they would push it away when they got their true heights. */
export function showSection(id: string): void {
  const section = document.getElementById(id);
  if (section === null) return;
  drawLazyBefore(section);
  section.scrollIntoView();
}

/** Shows the section that the address names: now, and after each link, Back and Forward. */
export function followAddress(): void {
  history.scrollRestoration = location.hash ? "manual" : "auto";
  addEventListener("hashchange", () => {
    history.scrollRestoration = location.hash ? "manual" : "auto";
    showSection(location.hash.slice(1));
  });
  showSection(location.hash.slice(1));
}
