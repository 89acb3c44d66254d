/**
 * The tunable numbers of the envelope search; docs/benchmarks.md says on which instances they were tuned.
 * A `share` is a probability or a fraction, from 0 to 1. Numbers of `slots` are multiplied by the time scale.
 */
export const PARAMETERS = {
  /** The time scale is the projects' mean length over this, and at least 1. */
  tunedProjectLength: 100,

  /** A problem is small up to so many runs in all solo envelopes. Any round then moves few activities, and the search soon converges. */
  smallRunCount: 100,

  /**
   * The activity placements that a project may spend on one call. A call's overhead is worth about 100,000 placements,
   * so smaller efforts save little time, and much larger ones leave too few rounds.
   */
  effort: {
    /** For the solo bids and the first plan. All projects together get at most `allOpenings`, and each `leastOpening`. */
    opening: 30_000,
    allOpenings: 6_000_000,
    leastOpening: 2000,
    reorder: 12_000,
    compaction: 8000,
    bid: 45_000,
    /** Projects that are limited by their local resources need long searches. */
    deepBid: 400_000,
    yield: 22_000,
    /** In an exchange round, `bid` and `yield` are `factor` times as much if the envelopes have over `runsPerProject`. */
    largeProjects: { runsPerProject: 60, factor: 2 },
    level: 100_000,
    /**
     * With only one project, the effort doubles from `soloFirst` to `soloMost`, about a fifth of a second. Under a long
     * time limit it goes on to `soloPerMs` for each millisecond of the limit, which takes about a twentieth of it.
     */
    soloFirst: 250_000,
    soloMost: 8_000_000,
    soloPerMs: 2400,
  },

  prices: {
    /** What a project pays, in slots of finish, for using one slot of all capacity one slot later. */
    slotPrice: 0.06,
    /** That price is split among the resources by their utilisation to this power. */
    scarcityPower: 3,
    /** Each exchange round draws one toll, the penalty on modes that use much capacity. */
    tollSlots: [0, 0, 5, 15, 50],
  },

  /** The capacity that is sent around a bid. A project needs some after its finish, to search through longer plans. */
  window: { beforeSlots: 100, afterSlots: 15 },

  annealing: {
    /** The starting temperature: the cost of delaying an average project by this much. */
    temperatureSlots: 1.5,
    /** Under the objective `makespan`, the temperature is `temperatureSlots` times this. */
    makespanTemperatureFactor: 0.2,
    /** Under `makespan`, the weight of the mean delay, which guides the search among plans of equal length. */
    delayGuideWeight: 0.05,
    /** The calls between two synchronisations: enough that the replicas lose little time waiting for each other. */
    epochCalls: { perProject: 30, most: 600 },
    /** The shares of the search after which the replicas of a large problem are compared, and the better ones kept. */
    selections: [0.6, 0.8, 0.9],
  },

  /** The prices follow `CONGESTION` in model/capacity/congestion.ts. */
  relaxation: {
    leastProjects: 4,
    /** Its share of the time or of the rounds. A round is one call to each project. */
    budgetShare: 0.3,
    /** It is left out if a limit of rounds gives it fewer than `least`, or a time limit fewer than `leastInTime`. */
    rounds: { least: 25, leastInTime: 12, most: 1500 },
    /** About how long a call takes without latency. */
    callMs: 1,
    moves: 2000,
    /** One call is in flight for every so many projects, up to `most`. */
    inFlight: { projectsPerCall: 5, most: 4 },
    /** A bucket is as long as the runs of the envelopes, but for this share of shorter ones. */
    shortRunShare: 0.1,
    /** The buckets reach so many times as far as the first plan. */
    horizonFactor: 1.25,
    /** The most buckets times resources of one project, which keeps a call within the largest message. */
    mostAmounts: 100_000,
    /** A project is offered room this far before and after its relaxed plan. */
    reachBuckets: 25,
    /** At first a bucket of all capacity costs this many times a bucket of delay of the projects that finish later. */
    firstPriceFactor: 1.2,
    /** The pass that makes the plans feasible. */
    pass: {
      /** The mean width of a band, by the time that is left, and how far behind it capacity is still offered. */
      bandBuckets: { least: 1, most: 9 },
      memoryBuckets: 60,
      /** It takes about so many calls for each run of an envelope, and they must fit into `budgetShare` of the time. */
      callsPerRun: 0.7,
      budgetShare: 0.35,
      /** If they do not after all, the bands become twice as wide with each further `doublingShare` of the time. */
      doublingShare: 0.04,
    },
  },

  orderSearch: {
    /** Its share of the time or of the rounds. */
    budgetShare: 0.2,
    /** Its patience and its longest epoch, in calls, as multiples of the cube of the number of projects. */
    patienceFactor: 2,
    epochFactor: 0.25,
    /**
     * Packing late leaves the next project room for its first activities, and in a large problem all do so. The share is
     * for small problems and projects with hand-overs. Packing early leaves fewer gaps, and gives hand-overs sooner.
     */
    packLateShare: 0.5,
    /** The share of moves that take a project at most `nearMovePlaces` places. */
    nearMoveShare: 0.7,
    nearMovePlaces: 2,
    /** The chance of declining the chosen project, if it can be rejected. */
    declineShare: 0.4,
    /** A trial ends early once the projects that have bid again are worse off by this many starting temperatures. */
    cutOffTemperatures: 2,
  },

  exchange: {
    /** Its patience in calls is the square of the envelopes' run count over `divisor`, and at least `least`. */
    patience: { least: 400, divisor: 6 },
    /** A group has 2 to `usualMost` projects, or `wide` in `wideShare` of the rounds, by the size of the problem. */
    groupSize: { usualMost: 12, wide: 24, wideShare: { small: 0.3, large: 0.6 } },
    /** The share of rounds that start by declining or readmitting a project. */
    admissionShare: 0.15,
    /** The share of rounds in which one project bids from scratch, without and with a violated hard constraint. */
    makeRoomShare: { feasible: 0.03, infeasible: 0.5 },
    /** With a violated hard constraint, the share of rounds that rebuild in bands. */
    infeasibleRebuildShare: 0.5,
    /** Of the rounds with at most `usualMost` projects, the share in which one lets the next finish before it. */
    overtakingShare: 0.15,
    /** Of the other rounds, the share in which a project lets its finish slip by up to `slipSlots`. */
    slipShare: 0.5,
    slipSlots: 10,
    /** The relative frequency of each way to hand out the freed capacity. */
    strategies: { keepLate: 3, fillGaps: 1, randomOrder: 2, inBands: 4 },
    deepBidShare: 0.05,
    /** The mean width of a band. `mostBands` bounds the calls of a group that spans a long time. */
    bandSlots: 14,
    mostBands: 120,
  },

  /** A call for one band counts as this share of a call. */
  bandCallShare: 0.2,

  /** Under the objective `makespan`, if projects that run side by side beat the first plan. */
  interleaving: {
    budgetShare: 0.9,
    /** Its patience in calls, as a multiple of the envelopes' run count. */
    patienceFactor: 10,
    temperatureFactor: 1,
    firstPlanBands: 50,
    /** In the later passes: the mean width of a band, and how far behind it capacity is still offered. */
    widthSlots: 2,
    memorySlots: 60,
    /** A backward pass ends this share of the plan's length later, so that wide bands do not push work past its release. */
    marginShare: 0.02,
  },

  rebuilding: {
    /** Above this run count its small changes no longer improve on the exchange, and it serves only to find a feasible plan. */
    mostRunCount: 60,
    /** Its patience in calls grows by `factor` with the envelopes' run count. */
    patience: { least: 100, factor: 300, most: 4000 },
    /**
     * It goes through these phases again and again, each for `phaseCalls` calls. A phase has a temperature, and a cost
     * for each slot of violation, both as multiples of the starting temperature.
     */
    phases: [
      { heat: 2, penalty: 4 },
      { heat: 1, penalty: 4 },
      { heat: 0.5, penalty: 20 },
      { heat: 10, penalty: 2 },
      { heat: 10, penalty: 50 },
    ],
    phaseCalls: 150,
    exchangeShare: 0.05,
    largestGroup: 6,
    /** The chance of declining the chosen project, if it can be rejected. */
    declineShare: 0.15,
    /** The chance of each other project to be varied too. */
    alsoVariedShare: 0.2,
    /** The share of rounds that begin with a backward pass, and of variations that move a whole project. */
    backwardShare: 0.15,
    periodShare: 0.2,
    /** The share of rounds in which every project moves as a whole. */
    restartShare: 0.05,
    mostChanges: 4,
    /** A key moves by at most the plan's length to a power between this and 1, so short moves are the most common. */
    leastReach: 0.3,
  },

  repair: {
    /** In one starting plan, this share of the projects, first finishers first, may move. The others stay. */
    rippleShare: 0.4,
    /** The search stays close to a repaired plan that moves at most this share of what a fresh plan moves. */
    closeShare: 0.6,
    /** The share of repair rounds, as against exchange rounds: in a small problem, when staying close, and otherwise. */
    roundShare: { small: 0.3, close: 0.85, disrupted: 0.1 },
    largestGroup: 4,
    /** A round may add one of this many most delayed projects. It bids last in `delayedLastShare` of those rounds. */
    delayedCandidates: 3,
    delayedLastShare: 0.7,
    /** The share of rounds in which some members first reserve their old places. */
    reserveShare: 0.7,
    /** A project cannot see what its moves cost the others, so each round scales its cost of a move by one of these. */
    moveCostFactors: [0.3, 1, 1, 3],
  },

  handOvers: {
    /** The share of exchange rounds that move a hand-over, and the share of those in which the projects bid from scratch. */
    roundShare: 0.4,
    afreshShare: 0.5,
    /** Such a round has a giver, a receiver and at most this many other projects. */
    mostOthers: 3,
    /** Not every hand-over is critical, so each call scales the receivers' cost of waiting by one of these. */
    pressureFactors: [0, 0.3, 1, 1, 3],
    mostPressure: 100,
  },

  /** Where units move. */
  units: {
    /** The share of rounds that try to save a move: in the exchange and the rebuilding, and in the stage that breaks ties. */
    roundShare: { search: 0.25, ties: 0.6 },
    /** Such a round has one project, and at most `mostOthers` of the `neighbours` that finish nearest to it. */
    neighbours: 6,
    mostOthers: 2,
    /** The chance that a project's offer is cut, and that it gets other units than the best fit. */
    cutShare: { first: 0.6, others: 0.3 },
    regroupShare: 0.3,
    /** The chance that its offer leaves out the units that others keep between two uses. */
    sparingShare: 0.4,
  },

  /** The last stage lowers the moves of units and the bids' `ties`. It gets the time from `startShare` on, or `roundShare` more rounds. */
  ties: { startShare: 0.88, roundShare: 0.5, patienceCallsPerProject: 400 },

  /** The search for a portfolio of one project. Its last bid may run until `graceMs` after the time limit. */
  localSearch: { patienceCalls: 50, graceMs: 500 },

  /** Under the objective `level`. Levelling starts when `startShare` of the time limit has passed. */
  levelling: { startShare: 0.75, patienceCallsPerProject: 40, epochCallsPerProject: 10 },

  /** Under the objective `fair`. */
  fairness: {
    /** The share of the time limit that goes to the longest wait. The rest goes to the total. */
    waitShare: 0.7,
    /** The weight of the mean cost, which guides the search among plans with the same longest wait. */
    guideWeight: 0.3,
  },

  /** Under `fair`, before a settlement and with interruptible work, a search that has stalled starts again at most this often. */
  mostRestarts: 8,

  /**
   * The compaction, the commitment and the results take time in proportion to the solo bids and the first plan. The search
   * leaves them `factor` times what those have taken beyond `negligibleMs`. The compaction may ask for new bids in the first
   * `biddingShare` of that time, and for `graceMs` more.
   */
  closing: { factor: 5, negligibleMs: 1300, biddingShare: 0.15, graceMs: 1000 },

  latency: {
    /** Below this round-trip time, latency is negligible. */
    negligibleMs: 8,
    /** Above it, efforts are multiplied by the round-trip time over this, up to `mostEffortFactor`. */
    msPerEffort: 5,
    mostEffortFactor: 20,
    /** Without latency, more replicas would keep two cores busier, but leave each replica too few rounds. */
    leastReplicas: 2,
    mostReplicas: 8,
    /** The calls in sequence that follow the search: compaction, award and commit. Their time is kept in reserve. */
    closingCalls: { perProject: 2, fixed: 4 },
  },
} as const;
