import { Disclosure } from "../../../components/preact/layout.tsx";
import { readableDates } from "../../../components/wording.ts";

const MOST_IN_SIGHT = 6;

/** What the planner has done, in order. */
export function ChangeList({ changes }: { changes: readonly string[] }) {
  const listOf = (texts: readonly string[]) => (
    <ul class="done">
      {texts.map((text) => (
        <li>{readableDates(text)}</li>
      ))}
    </ul>
  );
  const rest = changes.slice(MOST_IN_SIGHT);
  return (
    <>
      {listOf(changes.slice(0, MOST_IN_SIGHT))}
      {rest.length > 0 && <Disclosure summary={`${rest.length} more`}>{listOf(rest)}</Disclosure>}
    </>
  );
}
