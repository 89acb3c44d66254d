// The page of `entente agent resource --watch`.
import { Shell } from "../../planner/page/shell.ts";

const shell = new Shell<{ name: string }>([]);
shell.follow("This resource's agent does not answer.", ({ name }) => shell.setTitle(name));
