import type { Message } from "../../protocol/message.ts";

/** One line for each message of a mechanism's own exchanges. Answers without content and offers of capacity are left out. */
export function transcriptOf(messages: readonly Message[], mechanism: string): string {
  const short = (address: string) => address.replace(/^(project|resource)-/, "");
  const lines = messages
    .filter(({ ontology }) => ontology.startsWith(`${mechanism}-`) && !/-(join|close)$/.test(ontology))
    .flatMap(({ sender, receiver, performative, ontology, content }) => {
      const shown = JSON.stringify(content, (key, value) =>
        ["bid", "free", "serial"].includes(key) || (key === "unused" && value.length === 0) ? undefined : value,
      );
      const words = shown
        .slice(1, -1)
        .replace(/"/g, "")
        .replace(/([:,])/g, "$1 ");
      const head = `${short(sender)} > ${short(receiver)}: ${performative} (${ontology.slice(mechanism.length + 1)})`;
      return words === "" && ontology !== "contract-net-booking" ? [] : `${head} ${words}`.trim();
    });
  return lines.join("\n");
}

/** The contents of the messages of one kind. */
export function contentsOf<Content>(messages: readonly Message[], performative: string, ontology: string) {
  return messages
    .filter((message) => message.performative === performative && message.ontology === ontology)
    .map(({ sender, receiver, content }) => ({ sender, receiver, ...(content as Content) }));
}
