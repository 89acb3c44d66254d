# entente simulate examples/arauzo/table-1.yaml --mechanism market
version: 1
portfolio: [resources.yaml, table-1-projects.yaml]
events:
  - { at: 50, kind: arrive, project: P4 }
  - { at: 50, kind: arrive, project: P5 }
