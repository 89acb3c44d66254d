// What each role of `entente agent` reads before it connects, and runs once it has.

import { runDirector } from "../../agents/director/director.ts";
import { DIRECTOR, MEDIATOR, type Role } from "../../protocol/address.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { receiveRegister } from "../join/share-register.ts";
import { monitorRole } from "../operator/monitor-role.ts";
import { startMediator } from "./mediator-role.ts";
import { projectRole } from "./project-role.ts";
import { resourceRole } from "./resource-role.ts";
import type { RoleOptions, RoleRunner } from "./role-runner.ts";

export const ROLE_RUNNERS: Readonly<Record<Role, (config: ConnectionConfig, options: RoleOptions) => RoleRunner>> = {
  director: () => ({ address: DIRECTOR, start: runDirector }),

  mediator: (config, { replicas }) => ({
    address: MEDIATOR,
    start: (runtime, transport) => startMediator(runtime, transport, config, replicas),
  }),

  monitor: monitorRole,
  resource: resourceRole,
  project: (config, options) => {
    const runner = projectRole(config, options);
    const start: RoleRunner["start"] = (runtime, transport) => {
      receiveRegister(runtime, config.folder, options.files);
      return runner.start(runtime, transport);
    };
    return { ...runner, start };
  },
};
