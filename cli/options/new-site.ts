// The options with which `site create` and `join` make a site.
import type { Command } from "commander";
import { printable } from "../../base/text.ts";
import type { Invitation } from "../../deploy/setup/invitation.ts";
import type { SiteRequest } from "../../deploy/setup/invitation-list.ts";
import { CREATE_SITE } from "../../deploy/setup/new-site.ts";
import type { PlanFormat } from "../../run/output/plan-files.ts";
import { print } from "../output/terminal.ts";
import { allowOperatorOption } from "./connection.ts";
import { formatOption } from "./format.ts";
import { addReadingOptions, planOptionsOf, type ReadingFlags, readOptionsOf } from "./reading.ts";
import { partsOption } from "./values.ts";

export interface NewSiteFlags extends ReadingFlags {
  readonly format?: PlanFormat[];
  readonly allowOperator?: boolean;
  readonly parts?: number;
}

export function addNewSiteOptions(command: Command): Command {
  return addReadingOptions(command.addOption(formatOption()).addOption(allowOperatorOption()).addOption(partsOption()));
}

export function createSiteBy(
  flags: NewSiteFlags,
  role: SiteRequest["role"],
  file: string,
  invitation: Invitation,
  folder: string,
): SiteRequest {
  const options = { ...readOptionsOf(flags), defaultParts: role === "resource" ? flags.parts : undefined };
  const settings = { reading: planOptionsOf(flags), formats: flags.format, allowOperator: flags.allowOperator };
  const { request, matching } = CREATE_SITE[role](file, invitation, folder, options, settings);
  print(printable(matching));
  return request;
}
