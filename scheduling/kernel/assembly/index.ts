// The kernel's exports. `npm run build` compiles this folder to WebAssembly with AssemblyScript.
export { setSteadyTick } from "./calendar/back-links";
export { bookPlan, writePeaks, writeSkyline } from "./calendar/border";
export { enterCells, leaveCells } from "./calendar/cells";
export { bindHolds, bookHold, bookHolds, shortageOfHold } from "./calendar/holds";
export { completeTimes } from "./calendar/pass";
export { bindPins } from "./calendar/placement";
export { restoreSkylines, selectSkylines } from "./calendar/skyline";
export { bindSlots, indexTable } from "./calendar/tables";
export { peakOf, writeRow } from "./lanes/offer";
export { keepTimes } from "./lanes/pass";
export { writeUse } from "./lanes/use";
export {
  book,
  clear,
  firstFit,
  firstStart,
  lastFit,
  loadCells,
  pass,
  passAfterChange,
  record,
  writeShortage,
} from "./loop";
export { bind, setTime } from "./network";
export { adopt, listByStarts, writeStarts } from "./plan";
export { seed } from "./random";
export { annealTasks } from "./relaxed/anneal";
export { bindTasks, bookTasks, setDelayCost } from "./relaxed/tasks";
export { advance } from "./search/advance";
export { anneal } from "./search/anneal";
export { bindTargets, rankOfTimes, setFinishCost } from "./search/cost";
export { shift, turn } from "./search/list";
export { bindBudgets, bindPieces } from "./search/modes";
export { writeBounds, writeCharges } from "./terms";
