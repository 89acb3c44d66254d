# entente simulate examples/arauzo/table-3.yaml --mechanism market
# npm run bench:market varies the response period and the competences.
version: 1
portfolio: [resources.yaml, table-3-projects.yaml]
events:
  - { at: 0, kind: arrive, project: P1 }
  - { at: 20, kind: arrive, project: P2 }
  - { at: 40, kind: arrive, project: P3 }
  - { at: 60, kind: arrive, project: P4 }
  - { at: 80, kind: arrive, project: P5 }
  - { at: 100, kind: arrive, project: P6 }
  - { at: 120, kind: arrive, project: P7 }
  - { at: 140, kind: arrive, project: P8 }
  - { at: 160, kind: arrive, project: P9 }
  - { at: 180, kind: arrive, project: P10 }
  - { at: 200, kind: arrive, project: P11 }
  - { at: 220, kind: arrive, project: P12 }
