// The protocol as JSON Schema, for agents in other languages. `docs/protocol.schema.json` is generated from it.

import * as z from "zod";
import * as agreed from "./agreed.ts";
import * as amendment from "./amendment.ts";
import * as commitment from "./commitment.ts";
import * as conflicts from "./conflicts.ts";
import { award, rejection } from "./contract-net.ts";
import * as directory from "./directory.ts";
import * as handOvers from "./hand-overs.ts";
import { type Interaction, type Notice, reasonSchema } from "./interaction.ts";
import * as repair from "./mechanisms/repair.ts";
import { messageSchema } from "./message.ts";
import * as negotiation from "./negotiation.ts";
import * as opening from "./opening.ts";
import * as policy from "./policy.ts";
import * as recovery from "./recovery.ts";
import * as reportedWork from "./reported-work.ts";
import * as settlement from "./settlement.ts";

/** The messages that belong to no one mechanism. */
const SHARED_MESSAGES = [
  directory,
  negotiation,
  amendment,
  opening,
  { award, rejection },
  commitment,
  repair,
  handOvers,
  conflicts,
  policy,
  recovery,
  reportedWork,
  agreed,
  settlement,
];

type Kind = Notice<unknown> & Partial<Interaction<unknown, unknown>>;

function kindsIn(value: unknown): Kind[] {
  if (typeof value !== "object" || value === null || value instanceof z.ZodType) return [];
  return "ontology" in value ? [value as Kind] : Object.values(value).flatMap(kindsIn);
}

/** Every message matches one branch, titled with its ontology and performative. Pass each mechanism's module. */
export function protocolJsonSchema(mechanismMessages: readonly object[]): unknown {
  const branchOf = ({ ontology, protocol }: Kind, performative: string, content: z.ZodType, description: string) =>
    z
      .looseObject({
        ontology: z.literal(ontology),
        protocol: z.literal(protocol),
        performative: z.literal(performative),
        content,
      })
      .meta({ title: `${ontology} ${performative}`, description });
  const branches = kindsIn([SHARED_MESSAGES, mechanismMessages])
    .sort((a, b) => (a.ontology + a.performative < b.ontology + b.performative ? -1 : 1))
    .flatMap((kind) => {
      const { performative, content, from, answer, answerPerformative } = kind;
      const question = branchOf(kind, performative, content, `From a ${from.join(" or ")}.`);
      return answer && answerPerformative
        ? [question, branchOf(kind, answerPerformative, answer, `The answer to its ${performative}.`)]
        : question;
    });
  const exit = z
    .looseObject({ performative: z.enum(["refuse", "failure", "not-understood"]), content: reasonSchema })
    .meta({ title: "any exit", description: "In place of an answer." });
  const convert = (schema: z.ZodType) =>
    z.toJSONSchema(schema, { target: "draft-7", io: "input", unrepresentable: "any" });
  return {
    title: "An Entente message, version 1",
    ...convert(messageSchema),
    ...convert(z.union([...branches, exit])),
  };
}
