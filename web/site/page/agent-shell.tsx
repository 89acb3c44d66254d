// The frame of a project's page and of a resource owner's: the revision, and the notices that hold.

import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { Button } from "../../components/preact/layout.tsx";
import { ask } from "../../components/preact/notices.tsx";
import type { Connection } from "../../components/preact/server-state.tsx";
import { Shell, type View } from "../../components/preact/shell.tsx";
import { post } from "../../components/server-link.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { readableDates, sentence } from "../../components/wording.ts";
import type { AgentPageState } from "../state.ts";

const OFFLINE = "This site's agent does not answer. This is the last known state; the page keeps trying.";
const ACTIONS = { withdraw: "Withdraw", dismiss: "Dismiss" };

interface AgentShellProps {
  readonly state: AgentPageState | undefined;
  readonly standing:
    | { readonly revision?: number; readonly now?: number; readonly calendar?: Calendar }
    | null
    | undefined;
  readonly connection: Connection;
  readonly views: readonly View[];
}

export function AgentShell({ state, standing, connection, views }: AgentShellProps) {
  const strip = (
    <div role="status">
      {state?.isBusy && (
        <p>
          The agents are negotiating
          <progress aria-label="Progress" />
        </p>
      )}
      {state?.notices.map(({ text, action }) => (
        <p key={text} class="outdated">
          <span>{sentence(readableDates(text))}</span>
          {action && (
            <Button kind="quiet" onClick={() => ask(() => post(action))}>
              {ACTIONS[action]}
            </Button>
          )}
        </p>
      ))}
    </div>
  );
  const actions =
    standing && `Revision ${standing.revision} · as of ${new TimeAxis(standing.calendar).opening(standing.now ?? 0)}`;
  return <Shell title={state?.name ?? ""} offline={OFFLINE} {...{ views, connection, actions, strip }} />;
}
