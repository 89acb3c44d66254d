# R2 can also do C1, more slowly.
version: 1
resources:
  - { id: R1, capacity: 1, skills: { C1: 1 } }
  - { id: R2, capacity: 1, skills: { C1: 0.8, C2: 1 } }
  - { id: R3, capacity: 1, skills: { C3: 1 } }
