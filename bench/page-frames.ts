// How long the report's chart takes to answer a scroll, a zoom and a key in the search box.
import type { Page } from "playwright-core";

/** Each runs in the page, once for every `step`. */
const ACTIONS = {
  scroll: `document.querySelector(".viewport").scrollTop = (step * 120) % document.querySelector(".viewport").scrollHeight`,
  zoom: `document.querySelector(\`[aria-label="Zoom \${step % 10 < 5 ? "in" : "out"}"]\`).click()`,
  search: `{
    const search = document.querySelector("[type=search]");
    const name = document.querySelector(".activity .label").textContent;
    search.value = step % 6 === 5 ? "" : name.slice(0, 1 + (step % 6));
    search.dispatchEvent(new Event("input", { bubbles: true }));
  }`,
};
const STEPS = 60;

/** From each action until its frame is drawn. At 60 frames a second, 17 ms is the least. */
export async function frameTimesIn(page: Page): Promise<string> {
  await page.locator("#schedule").scrollIntoViewIfNeeded();
  const lines: string[] = [];
  for (const [name, action] of Object.entries(ACTIONS)) {
    const times = await page.evaluate<number[]>(`(async () => {
      const times = [];
      for (let step = 0; step < ${STEPS}; step++) {
        const began = performance.now();
        ${action};
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        times.push(Math.round(performance.now() - began));
      }
      return times.sort((a, b) => a - b);
    })()`);
    lines.push(`${name} ${times[STEPS / 2]} ms at the median and ${times.at(-1)} ms at worst`);
  }
  return lines.join("; ");
}
