# yaml-language-server: $schema=../../docs/portfolio.schema.json
version: 1
id: flats
name: Tannery Wharf flats
localResources:
  - { id: carpenters, capacity: 2, price: 800 }
  - { id: fitters, capacity: 2, price: 600 }
activities:
  - { id: demolish, name: Demolish the old sheds, duration: 5, skills: { groundworks: 1 } }
  - id: basement
    name: Dig the basement
    after: demolish
    modes:
      - { name: one crew, duration: 12, needs: { groundworks-crew: 1 } }
      - { name: two crews, duration: 7, needs: { groundworks-crew: 2 } }
  - { id: raft, name: Pour the raft, duration: 5, needs: { concrete-crew: 2 }, after: basement }
  - {
      id: core,
      name: Cast the stair core,
      duration: 8,
      needs: { concrete-crew: 1, crane: 1, carpenters: 1 },
      after: raft,
    }
  - {
      id: floor-1,
      name: Cast the first floor,
      duration: 5,
      needs: { concrete-crew: 1, crane: 1, carpenters: 1 },
      after: raft,
    }
  - {
      id: floor-2,
      name: Cast the second floor,
      duration: 5,
      needs: { concrete-crew: 1, crane: 1, carpenters: 2 },
      after: [core, floor-1],
    }
  - {
      id: floor-3,
      name: Cast the third floor,
      duration: 5,
      needs: { concrete-crew: 1, crane: 1, carpenters: 2 },
      after: floor-2,
    }
  - { id: roof, name: Build the roof, duration: 6, needs: { crane: 1, carpenters: 2 }, after: floor-3 }
  - {
      id: facade,
      name: Hang the facade,
      duration: 9,
      needs: { crane: 1, fitters: 1 },
      after: { activity: floor-3, lag: -2 },
    }
  - { id: fit-out, name: Fit out the flats, duration: 14, needs: { fitters: 2 }, after: [roof, facade] }
  - { id: yard, name: Pave the yard, duration: 5, skills: { groundworks: 1 }, after: facade }
  - { id: handover, name: Handover, duration: 0, after: [fit-out, yard] }
