// The protocol as JSON Schema, for agents in other languages. `docs/protocol.schema.json` is generated from it.

import * as z from "zod";
import * as repair from "./mechanisms/repair.ts";
import { messageSchema } from "./message.ts";
import * as agreed from "./messages/agreed.ts";
import * as amendment from "./messages/amendment.ts";
import * as commitment from "./messages/commitment.ts";
import * as conflicts from "./messages/conflicts.ts";
import * as directory from "./messages/directory.ts";
import * as handOvers from "./messages/hand-overs.ts";
import * as negotiation from "./messages/negotiation.ts";
import * as opening from "./messages/opening.ts";
import * as policy from "./messages/policy.ts";
import * as recovery from "./messages/recovery.ts";
import * as reportedWork from "./messages/reported-work.ts";
import * as settlement from "./messages/settlement.ts";
import * as sharedResources from "./messages/shared-resources.ts";
import * as standingPlan from "./messages/standing-plan.ts";
import * as units from "./messages/units.ts";
import { award, rejection } from "./roles/contract-net.ts";
import { type Interaction, type Notice, reasonSchema } from "./roles/interaction.ts";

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
  sharedResources,
  standingPlan,
  units,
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
