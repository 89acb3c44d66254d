# entente simulate examples/arauzo/table-1-flexible.yaml --mechanism market
version: 1
portfolio: [resources-flexible.yaml, table-1-projects.yaml]
events:
  - { at: 50, kind: arrive, project: P4 }
  - { at: 50, kind: arrive, project: P5 }
