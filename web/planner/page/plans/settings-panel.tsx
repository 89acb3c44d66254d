import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { CheckField, InputField, namesIn, SelectField } from "../../../components/preact/fields.tsx";
import { PickButton } from "../../../components/preact/files.tsx";
import { Captioned, type Option } from "../../../components/preact/form.tsx";
import { Buttons, Disclosure, Section } from "../../../components/preact/layout.tsx";
import { urlOf } from "../../../components/server-link.ts";
import type { PlannerChoices, PlannerState } from "../../state.ts";
import { addFiles, correct } from "../actions.ts";
import { CAPTIONS } from "../wording.ts";
import { DecisionList } from "./decision-list.tsx";

const USUAL_SECONDS = 10;
/** One that is not here goes by its name. */
const AIMS: Readonly<Record<string, string>> = {
  delay: "The least delay, by priority",
  makespan: "The earliest last finish",
  cost: "The least cost of delay and resources",
  level: "An even use of resources",
  fair: "The shortest longest wait",
};
const LIMITS = [
  ["rounds", "rounds"],
  ["timeLimit", "seconds"],
] as const;
const LIMIT_HINTS = {
  rounds: "A search by rounds can be repeated exactly.",
  timeLimit: "A search by time may end differently each time.",
};

interface Props {
  readonly state: PlannerState;
  readonly choices: PlannerChoices;
}

export function SettingsPanel({ state, choices }: Props) {
  return (
    <Section id="settings" class="settings" title="Settings">
      <NegotiationFields state={state} choices={choices} />
      <InputField
        label="Currency"
        caption
        placeholder="Such as EUR"
        value={state.settings.currency}
        commit={(currency) => correct({ of: "portfolio", values: { currency } })}
      />
      <Disclosure summary="Reading the files">
        <ReadingFields reading={state.settings.reading} />
      </Disclosure>
      <DecisionList state={state} />
      <Buttons>
        <a class="button" href={urlOf("settings")} download>
          Save settings
        </a>
        <PickButton take={addFiles}>Load settings</PickButton>
      </Buttons>
    </Section>
  );
}

function NegotiationFields({ state: { settings, reading }, choices: { mechanisms } }: Props) {
  const {
    mechanism = mechanisms[0]?.name ?? "",
    objective = "delay",
    seed = 1,
    rounds,
    timeLimit,
  } = settings.negotiation;
  const { agreedPriorities = false, settle = false } = settings.negotiation;
  const set = (values: Record<string, string | number | boolean | null>) => correct({ of: "negotiation", values });
  const aimsOf = (name: string) => mechanisms.find((each) => each.name === name)?.objectives ?? [];
  const limit = timeLimit === undefined ? "rounds" : "timeLimit";
  return (
    <>
      <SelectField
        label="Aim for"
        caption
        options={aimsOf(mechanism).map((each): Option => [each, AIMS[each] ?? each])}
        value={objective}
        commit={(value) => set({ objective: value })}
      />
      <Disclosure summary="Between rivals" isOpenAtFirst={settle || agreedPriorities}>
        <CheckField
          label="Agreed priorities"
          value={agreedPriorities}
          commit={(on) => set({ agreedPriorities: on || null })}
        />
        <p class="lead">
          Only the priorities and due dates that you enter here count, and none from the files. Without one, the
          priority is 1.
        </p>
        <CheckField label="Settle" value={settle} commit={(on) => set({ settle: on || null })} />
        <p class="lead">
          Each project pays what it costs the others, and those who wait get a share. It takes twice as long.
        </p>
      </Disclosure>
      <Disclosure summary="The search">
        <SelectField
          label="Mechanism"
          caption
          options={mechanisms.map(({ name }): Option => [name, name])}
          value={mechanism}
          commit={(name) => set({ mechanism: name, objective: aimsOf(name).includes(objective) ? objective : null })}
        />
        <Captioned label="Search for" hint={LIMIT_HINTS[limit]}>
          <span class="joined">
            <InputField
              type="number"
              label="Search for"
              placeholder={String(reading.portfolio?.usualRounds ?? "")}
              value={timeLimit ?? rounds}
              commit={(value) => set({ rounds: null, timeLimit: null, [limit]: value })}
            />
            <SelectField
              label="Unit of the search's limit"
              options={LIMITS}
              value={limit}
              commit={(value) => set({ rounds: null, timeLimit: value === "rounds" ? null : USUAL_SECONDS })}
            />
          </span>
        </Captioned>
        <InputField
          type="number"
          label="Seed"
          caption
          hint="Another seed tries another search."
          value={seed}
          commit={(value) => set({ seed: value })}
        />
      </Disclosure>
    </>
  );
}

function ReadingFields({ reading }: Pick<RunSettings, "reading">) {
  const set = (values: Record<string, string | string[] | boolean | null>) => correct({ of: "reading", values });
  const field = (option: keyof typeof CAPTIONS, name: "start" | "slot" | "level" | "encoding", hint?: string) => (
    <InputField
      type={name === "start" ? "date" : "text"}
      label={CAPTIONS[option]}
      caption
      hint={hint}
      placeholder="Automatic"
      value={[reading[name] ?? []].flat().join(", ")}
      commit={(value) => set({ [name]: name === "level" ? namesIn(value) : value })}
    />
  );
  const flag = (option: keyof typeof CAPTIONS, name: "relax" | "hardDeadlines") => (
    <CheckField label={CAPTIONS[option]} value={reading[name] ?? false} commit={(on) => set({ [name]: on || null })} />
  );
  return (
    <>
      {field("--start", "start")}
      {field("--slot", "slot", "Such as 1d, 2h or 30min.")}
      {field("--level", "level", "Names apart by commas, or all, or none.")}
      {field("--encoding", "encoding", "Such as windows-1250.")}
      {flag("--relax", "relax")}
      {flag("--hard-deadlines", "hardDeadlines")}
    </>
  );
}
