// A page is one HTML file with its style, its script and its data in it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

type PageKind = "report" | "comparison" | "live" | "planner" | "site" | "resource";

/** The pages that talk to their server, and the style sheets that each has beside the common one. */
const SERVED: Partial<Record<PageKind, readonly string[]>> = {
  live: ["planner"],
  planner: ["planner"],
  site: ["planner", "site"],
  resource: ["planner", "site"],
};

const assetOf = (name: string) => readFileSync(createRequire(import.meta.url).resolve(`#pages/${name}`), "utf8");

/** Users' text is in `data` alone, which the script puts into the page as text. The policy lets no other script run. */
export function formatPage(kind: PageKind, data: unknown): string {
  const script = assetOf(`${kind}.js`);
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}${kind in SERVED ? "; connect-src 'self'" : ""}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>Entente</title>
<style>${["style", ...(SERVED[kind] ?? [])].map((name) => assetOf(`${name}.css`)).join("")}</style>
</head>
<body>
<noscript><p class="notice">This page needs JavaScript to draw its charts.</p></noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
