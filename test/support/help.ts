import { createProgram } from "../../cli/program.ts";

/** What `entente PATH... --help` prints, without the cost of a process. */
export function helpOf(path: readonly string[]): string {
  let command = createProgram();
  for (const name of path) command = command.commands.find((each) => each.name() === name)!;
  let help = "";
  const writeOut = (text: string) => {
    help += text;
  };
  command.configureOutput({ writeOut, getOutHelpWidth: () => 80, getOutHasColors: () => false }).outputHelp();
  return help;
}
