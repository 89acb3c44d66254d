// The kernel's exports. `npm run build` compiles this folder to WebAssembly with AssemblyScript.
export { anneal, rankOfTimes, setFinishCost } from "./anneal";
export { repair, shift, turn } from "./list";
export { bindBudgets } from "./modes";
export { bind } from "./network";
export { linkedStart, pass, restore } from "./pass";
export { book, firstFit } from "./placement";
export { seed } from "./random";
