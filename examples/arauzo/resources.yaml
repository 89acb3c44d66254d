# Three workers with one competence each: case A.
version: 1
resources:
  - { id: R1, capacity: 1, skills: { C1: 1 } }
  - { id: R2, capacity: 1, skills: { C2: 1 } }
  - { id: R3, capacity: 1, skills: { C3: 1 } }
