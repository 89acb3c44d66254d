// Moves, pools, maximum lags and interruptible work, in tables and in YAML. The expected values are model-labelled.
import { test } from "vitest";
import { casesIn, expectCase } from "../support/cases.ts";

test.each(casesIn("plant"))("$why", expectCase);
