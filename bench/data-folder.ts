import { existsSync } from "node:fs";

/** The folder of benchmark sets: the first argument, or else ENTENTE_DATA. Exits if neither names a folder. */
export function dataFolder(): string {
  const folder = process.argv[2] ?? process.env.ENTENTE_DATA;
  if (folder && existsSync(folder)) return folder;
  const fault = folder ? `${folder} does not exist` : "no data folder is named";
  console.error(`error: ${fault}. Give the folder that holds mpsplib/ as the first argument, or in ENTENTE_DATA.`);
  process.exit(2);
}
