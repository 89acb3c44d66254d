# The riverside sites through their first weeks: entente simulate examples/riverside-scenario.yaml
version: 1
portfolio:
  [riverside/resources.yaml, riverside/bridge.yaml, riverside/depot.yaml, riverside/flats.yaml, riverside/school.yaml]
events:
  - { at: 2, kind: overrun, project: school, activity: clear, by: 2 }
  - { at: 4, kind: arrive, project: depot }
  - { at: 12, kind: capacity, resource: crane, change: -1, to: 17 } # One crane breaks down for a week.
  - { at: 25, kind: terms, project: flats, weight: 4 }
