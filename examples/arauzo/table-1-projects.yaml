# The figures of table I in Araúzo, Pajares, López-Paredes and Pavón (2009). Its due dates are read as absolute.
version: 1
projects:
  - id: P1
    release: 0
    answerBy: 0
    due: 120
    deadline: 180
    value: 10000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 50, skills: { C1: 1 } }
      - { id: T2, duration: 25, skills: { C2: 1 }, after: T1 }
      - { id: T3, duration: 30, skills: { C3: 1 }, after: T2 }
  - id: P2
    release: 0
    answerBy: 0
    due: 180
    deadline: 240
    value: 12000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 40, skills: { C3: 1 } }
      - { id: T2, duration: 45, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 10, skills: { C3: 1 }, after: T2 }
  - id: P3
    release: 0
    answerBy: 0
    due: 120
    deadline: 180
    value: 30000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 35, skills: { C2: 1 } }
      - { id: T2, duration: 40, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 25, skills: { C2: 1 }, after: T2 }
  - id: P4
    release: 90
    answerBy: 90
    due: 150
    deadline: 270
    value: 15000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 30, skills: { C3: 1 } }
      - { id: T2, duration: 50, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 10, skills: { C2: 1 }, after: T2 }
  - id: P5
    release: 90
    answerBy: 90
    due: 150
    deadline: 270
    value: 30000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 45, skills: { C1: 1 } }
      - { id: T2, duration: 20, skills: { C3: 1 }, after: T1 }
      - { id: T3, duration: 50, skills: { C1: 1 }, after: T2 }
