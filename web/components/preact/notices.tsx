// The outcome of the user's last action, at the foot of the window.
import { useLayoutEffect, useState } from "preact/hooks";
import { sentence } from "../wording.ts";

interface Notice {
  readonly text: string;
  readonly kind: "fault" | "success";
}

let show: (notice: Notice | undefined) => void = () => {};

/** It stays until it is closed, or the next action begins. */
export function notify(text: string | undefined, kind: Notice["kind"] = "fault"): void {
  show(text ? { text, kind } : undefined);
}

/** Resolves with whether the action succeeded, and shows the reason if it did not. */
export function attempt(action: () => Promise<unknown>): Promise<boolean> {
  notify(undefined);
  return action().then(
    () => true,
    ({ message }: Error) => {
      notify(message);
      return false;
    },
  );
}

/** As `attempt`, and shows the server's answer if it has one. */
export const ask = (request: () => Promise<string>) => attempt(async () => notify(await request(), "success"));

export function Notices({ except }: { except?: string }) {
  const [notice, setNotice] = useState<Notice>();
  useLayoutEffect(() => {
    show = setNotice;
  }, []);
  return (
    <div class="notices" role="alert">
      {notice && notice.text !== except && (
        <div class={notice.kind}>
          <p>{sentence(notice.text)}</p>
          <button type="button" onClick={() => setNotice(undefined)}>
            Close
          </button>
        </div>
      )}
    </div>
  );
}
