// The kernel's exports. `npm run build` compiles this folder to WebAssembly with AssemblyScript.

export { peakOf, writeBounds, writeCharges, writeRow } from "./lanes/offer";
export { keepTimes, linkedStart, pass, passAfterChange, restore } from "./lanes/pass";
export { book, firstFit } from "./lanes/placement";
export { writeUse } from "./lanes/use";
export { bind } from "./network";
export { adopt, writeStarts } from "./plan";
export { seed } from "./random";
export { annealTasks } from "./relaxed/anneal";
export { bindTasks, bookTasks, setDelayCost } from "./relaxed/tasks";
export { advance } from "./search/advance";
export { anneal, rankOfTimes, setFinishCost } from "./search/anneal";
export { shift, turn } from "./search/list";
export { bindBudgets } from "./search/modes";
