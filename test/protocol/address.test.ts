import fc from "fast-check";
import { expect, test } from "vitest";
import { addressOf, roleOf } from "../../protocol/address.ts";
import { routeOf, subjectOf } from "../../protocol/subjects.ts";

test("any id makes one short subject token, and different ids make different ones", () => {
  const ids = fc.oneof(
    fc.string({ unit: "binary", maxLength: 300 }),
    fc.string({ unit: fc.constantFrom(..."._2e*> ") }),
  );
  fc.assert(
    fc.property(ids, ids, (id, other) => {
      const from = addressOf("project", id);
      expect(from).toMatch(/^[\w-]{1,128}$/);
      expect(roleOf(from)).toBe("project");
      expect(from === addressOf("project", other)).toBe(id === other);
      const route = { from, to: "mediator", tentative: id.length % 2 === 0 };
      expect(routeOf(subjectOf("market", route))).toEqual(route);
    }),
    {
      seed: 1,
      numRuns: 1000,
      examples: [
        [".", "_2e_"],
        ["x".repeat(99), `${"x".repeat(98)}y`],
      ],
    },
  );
});
