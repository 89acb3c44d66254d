// Portfolios whose lengths and causes are worked out by hand.

const EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/** The market has five days a week. The plant works seven, of ten hours, and gets the crane a week late. */
export const SEVEN_DAYS = {
  calendar: { start: "2027-03-01" },
  resources: [{ id: "crane", capacity: 1 }],
  projects: [
    { id: "school", weight: 9, activities: [{ id: "lift", duration: 5, needs: { crane: 1 } }] },
    {
      id: "plant",
      workCalendar: "seven",
      calendars: [{ id: "seven", workingDays: EVERY_DAY, hours: "07:00-17:00" }, { id: "office" }],
      activities: [
        { id: "hoist", duration: "3d", needs: { crane: 1 } },
        { id: "cure", duration: "210d", after: { activity: "hoist", lag: "2d" } },
        { id: "paint", duration: "3d", due: "2027-03-06" },
        { id: "sweep", duration: "2d", calendar: "office" },
      ],
    },
  ],
};

interface Task {
  id: string;
  duration: number;
  needs?: Record<string, number>;
  after?: string;
}

/** Two projects of one name. The west one waits for the crane, and is still on time. */
export const NAMESAKES = {
  calendar: { start: "2027-03-01" },
  resources: [{ id: "crane", name: "Crane", capacity: 1 }],
  projects: [
    {
      id: "east",
      name: "Programme",
      release: 0,
      activities: [{ id: "lift", duration: 3, needs: { crane: 1 } }] as Task[],
    },
    {
      id: "west",
      name: "Programme",
      release: 0,
      due: 30,
      activities: [
        { id: "hoist", duration: 2, needs: { crane: 1 } },
        { id: "bolt", duration: 1, after: "hoist" },
        { id: "seal", duration: 1, after: "bolt" },
      ] as Task[],
    },
  ],
};
