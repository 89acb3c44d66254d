import { spawn } from "node:child_process";

/** The program that opens a link for this user, or undefined on a machine without a screen. */
function browserCommand(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return [BROWSER];
  if (process.platform === "darwin") return ["open"];
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler"];
  return DISPLAY || WAYLAND_DISPLAY ? ["xdg-open"] : undefined;
}

/** The browser is left running when the command ends. */
export function openBrowser(url: string, onFailure: () => void): void {
  const [program, ...args] = browserCommand() ?? [];
  if (program === undefined) {
    onFailure();
    return;
  }
  spawn(program, [...args, url], { detached: true, stdio: "ignore" })
    .once("error", onFailure)
    .once("exit", (status) => status !== 0 && onFailure())
    .unref();
}
