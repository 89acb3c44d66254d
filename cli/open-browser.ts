import { spawn } from "node:child_process";
import { oneTimeLinkOf } from "../web/server/one-time-links.ts";

/** The program that opens a link for this user, or undefined on a machine without a screen. */
function browserCommand(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return [BROWSER];
  if (process.platform === "darwin") return ["open"];
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler"];
  return DISPLAY || WAYLAND_DISPLAY ? ["xdg-open"] : undefined;
}

/** The browser gets a link that works once, in place of this lasting one. It is left running when the command ends. */
export function openBrowser(url: string, onFailure: () => void): void {
  const [program, ...args] = browserCommand() ?? [];
  if (program === undefined) {
    onFailure();
    return;
  }
  oneTimeLinkOf(url)
    .then((link) =>
      spawn(program, [...args, link], { detached: true, stdio: "ignore" })
        .once("error", onFailure)
        .once("exit", (status) => status !== 0 && onFailure())
        .unref(),
    )
    .catch(onFailure);
}
