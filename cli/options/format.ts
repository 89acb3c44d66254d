import { InvalidArgumentError, Option } from "commander";
import { PLAN_FORMATS, type PlanFormat } from "../../run/output/plan-files.ts";

export const formatOption = () =>
  new Option(
    "--format <list>",
    "also write each planner's own file with its new dates (original), or new files (csv, xlsx, mspdi)",
  ).argParser((text, earlier: PlanFormat[] = []) => {
    const formats = text.split(",").map((name) => PLAN_FORMATS.find((each) => each === name.trim().toLowerCase()));
    if (formats.every((format) => format !== undefined)) return [...new Set([...earlier, ...formats])];
    throw new InvalidArgumentError(`Give some of ${PLAN_FORMATS.join(", ")}.`);
  });
