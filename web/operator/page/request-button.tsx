import { useState } from "preact/hooks";
import { Button } from "../../components/preact/layout.tsx";

interface Props {
  readonly send: () => Promise<unknown>;
  /** Its accessible name. */
  readonly label: string;
  readonly kind?: "primary" | "quiet";
  /** It asks this first. */
  readonly question?: string;
  readonly children: string;
}

/** It takes no second click while its request is under way. The rest of the page stays in use. */
export function RequestButton({ send, question, children, ...rest }: Props) {
  const [isSending, setSending] = useState(false);
  const onClick = async () => {
    if (question !== undefined && !confirm(question)) return;
    setSending(true);
    await send();
    setSending(false);
  };
  return (
    <Button {...rest} disabled={isSending} onClick={onClick}>
      {children}
    </Button>
  );
}
