// The report and the charts are plain DOM, as report.html needs no forms. Here they become part of a served page.
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Child, el, fill, guarded } from "../dom.ts";

interface HostedProps {
  readonly draw: () => Child | readonly Child[];
  /** It is drawn again only when one of these has changed. */
  readonly inputs: readonly unknown[];
}

export function Hosted({ draw, inputs }: HostedProps) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (host.current) fill(host.current, [guarded(() => el("div", { class: "stack" }, ...[draw()].flat()))]);
  }, inputs);
  return <div ref={host} />;
}
