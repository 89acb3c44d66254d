import { type Child, el } from "../../components/dom.ts";

export const awaitingResult = (text: string): Child[] => [
  el("section", { class: "placeholder" }, el("h2", {}, "Nothing is negotiated yet"), el("p", {}, text)),
];
