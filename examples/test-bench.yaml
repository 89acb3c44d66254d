# yaml-language-server: $schema=../docs/portfolio.schema.json
# Three teams each need two bays of a test bench on day 2, and it has three.
# Every mechanism can solve it: entente solve examples/test-bench.yaml --mechanism activity-auction
version: 1
resources:
  - { id: bench, name: Bays of the test bench, capacity: 3 }
projects:
  - id: pump
    localResources: [{ id: fitters, capacity: 2 }]
    activities:
      - { id: assemble, duration: 2, needs: { fitters: 2 } }
      - { id: test, duration: 3, needs: { bench: 2, fitters: 1 }, after: assemble }
      - { id: report, duration: 1, needs: { fitters: 1 }, after: test }
  - id: valve
    weight: 4
    localResources: [{ id: fitters, capacity: 1 }]
    activities:
      - { id: assemble, duration: 2, needs: { fitters: 1 } }
      - { id: test, duration: 2, needs: { bench: 2 }, after: assemble }
      - { id: manual, duration: 3, needs: { fitters: 1 }, after: assemble }
  - id: gear
    release: 2
    activities:
      - { id: test, duration: 1, needs: { bench: 2 } }
