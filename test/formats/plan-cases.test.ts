// Small MS Project and Primavera files, each with one rule of its tool. The expected values are model-labelled.
import { test } from "vitest";
import { casesIn, expectCase } from "../support/cases.ts";

test.each(casesIn("plans"))("$why", expectCase);
