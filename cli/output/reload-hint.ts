import { isUp } from "../../deploy/up/folder-lock.ts";
import { print } from "./terminal.ts";

/** After a change to the files of a market's broker. */
export function printReloadHint(marketFolder: string): void {
  if (isUp(marketFolder)) return;
  print("Under entente up or Compose, the broker reads the change by itself.");
  print("If you have started it by hand, run in its folder: kill -HUP $(cat nats.pid)");
}
