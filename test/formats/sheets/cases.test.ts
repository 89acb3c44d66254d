// Small files of the kinds that people keep. The expected values are model-labelled.
import { test } from "vitest";
import { casesIn, expectCase } from "../../support/cases.ts";

test.each(casesIn("sheets"))("$why", expectCase);
test.each(casesIn("tables"))("$why", expectCase);
