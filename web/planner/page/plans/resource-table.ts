import { counted } from "../../../../base/text.ts";
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { el, empty, formatNumber, muted, section, table } from "../../../components/dom.ts";
import type { PortfolioView, ResourceView } from "../../state.ts";
import { correct } from "../actions.ts";
import { disclosure } from "../redraw.ts";
import { readableDates, timeText } from "../wording.ts";
import { inputField, selectField } from "./fields.ts";

const MOST_NAMED = 3;
const TITLES = ["Resource", "Sharing", "Capacity", "Peak need#", "Overloaded"];
const SHARING = [
  ["shared", "Shared"],
  ["local", "Local"],
] as const;

const some = (items: readonly string[]) =>
  items.slice(0, MOST_NAMED).join(", ") + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "");

export function resourceTable({ projects, resources }: PortfolioView, settings: RunSettings): HTMLElement {
  const names = new Map(projects.map(({ id, name }) => [id, name]));
  const usersText = (users: readonly string[]) =>
    users.length > MOST_NAMED || users.length === 0
      ? counted(users.length, "project")
      : users.map((user) => names.get(user) ?? user).join(", ");
  const row = ({ id, name, owner, projects: users, capacity, periods, peak, overload }: ResourceView) => {
    // Only a name that several projects have for resources of their own needs its owner.
    const project = resources.some((other) => other.id === id && other.owner !== owner) ? owner : undefined;
    const title = project === undefined ? name : `${name} of ${names.get(project)}`;
    const own = settings.resources.filter((each) => each.id === id);
    const isSharingChanged = own.some(({ shared }) => shared !== undefined);
    const isCapacityChanged = own.some((each) => each.capacity !== undefined && (each.project ?? owner) === owner);
    return [
      el("span", {}, el("strong", {}, name), el("small", {}, usersText(owner === undefined ? users : [owner]))),
      selectField(
        { label: `Sharing of ${title}`, isChanged: isSharingChanged },
        SHARING,
        owner === undefined ? "shared" : "local",
        (value) => correct({ of: "resource", id, values: { shared: value === "shared" } }),
      ),
      el(
        "span",
        {},
        inputField("number", { label: `Capacity of ${title}`, isChanged: isCapacityChanged }, capacity, (value) =>
          correct({ of: "resource", id, project, values: { capacity: value } }),
        ),
        periods.length > 0 && el("small", {}, `but ${readableDates(some(periods))}`),
      ),
      formatNumber(peak),
      overload
        ? el(
            "span",
            { class: "overload" },
            el("b", {}, overload.length),
            el("small", {}, `from ${timeText(overload.first)}`),
          )
        : muted("No"),
    ];
  };
  const isMain = ({ id, owner, overload }: ResourceView) =>
    owner === undefined || overload !== undefined || settings.resources.some((each) => each.id === id);
  const [main, others] = [resources.filter(isMain), resources.filter((each) => !isMain(each))];
  return section(
    "capacities",
    "Resources",
    "Resources of one name in several plans are shared. An overload is what the negotiation has to mend.",
    main.length > 0 ? table(TITLES, main.map(row)) : empty("No resource is shared or overloaded."),
    others.length > 0 &&
      disclosure("local", `${counted(others.length, "local resource")} without overload`, () =>
        table(TITLES, others.map(row)),
      ),
  );
}
