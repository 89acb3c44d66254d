// The kernel's exports. `npm run build` compiles this folder to WebAssembly with AssemblyScript.
export { advance } from "./advance";
export { anneal, rankOfTimes, setFinishCost } from "./anneal";
export { shift, turn } from "./list";
export { bindBudgets } from "./modes";
export { bind } from "./network";
export { peakOf, writeBounds, writeCharges, writeRow } from "./offer";
export { keepTimes, linkedStart, pass, passAfterChange, restore } from "./pass";
export { book, firstFit } from "./placement";
export { adopt, writeStarts } from "./plan";
export { seed } from "./random";
export { annealTasks } from "./relaxed/anneal";
export { bindTasks, bookTasks, setDelayCost } from "./relaxed/tasks";
export { writeUse } from "./use";
