# The figures of table III in Araúzo, Pajares, López-Paredes and Pavón (2009). A project arrives every 20 slots,
# and may start after a response period of 40. Its due dates count from that start.
version: 1
projects:
  - id: P1
    release: 40
    answerBy: 40
    due: 100
    deadline: 190
    value: 10000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 50, skills: { C1: 1 } }
      - { id: T2, duration: 25, skills: { C2: 1 }, after: T1 }
      - { id: T3, duration: 30, skills: { C3: 1 }, after: T2 }
  - id: P2
    release: 60
    answerBy: 60
    due: 120
    deadline: 180
    value: 15000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 40, skills: { C3: 1 } }
      - { id: T2, duration: 45, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 10, skills: { C3: 1 }, after: T2 }
  - id: P3
    release: 80
    answerBy: 80
    due: 140
    deadline: 200
    value: 6000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 35, skills: { C2: 1 } }
      - { id: T2, duration: 40, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 25, skills: { C2: 1 }, after: T2 }
  - id: P4
    release: 100
    answerBy: 100
    due: 190
    deadline: 220
    value: 7000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 30, skills: { C3: 1 } }
      - { id: T2, duration: 50, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 10, skills: { C2: 1 }, after: T2 }
  - id: P5
    release: 120
    answerBy: 120
    due: 180
    deadline: 240
    value: 8000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 45, skills: { C1: 1 } }
      - { id: T2, duration: 20, skills: { C3: 1 }, after: T1 }
      - { id: T3, duration: 50, skills: { C1: 1 }, after: T2 }
  - id: P6
    release: 140
    answerBy: 140
    due: 260
    deadline: 290
    value: 7000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 10, skills: { C3: 1 } }
      - { id: T2, duration: 45, skills: { C2: 1 }, after: T1 }
      - { id: T3, duration: 20, skills: { C1: 1 }, after: T2 }
  - id: P7
    release: 160
    answerBy: 160
    due: 220
    deadline: 310
    value: 15000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 20, skills: { C1: 1 } }
      - { id: T2, duration: 10, skills: { C2: 1 }, after: T1 }
      - { id: T3, duration: 30, skills: { C3: 1 }, after: T2 }
  - id: P8
    release: 180
    answerBy: 180
    due: 270
    deadline: 300
    value: 10000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 40, skills: { C3: 1 } }
      - { id: T2, duration: 45, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 50, skills: { C3: 1 }, after: T2 }
  - id: P9
    release: 200
    answerBy: 200
    due: 260
    deadline: 320
    value: 15000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 35, skills: { C2: 1 } }
      - { id: T2, duration: 10, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 45, skills: { C2: 1 }, after: T2 }
  - id: P10
    release: 220
    answerBy: 220
    due: 280
    deadline: 340
    value: 10000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 30, skills: { C3: 1 } }
      - { id: T2, duration: 15, skills: { C1: 1 }, after: T1 }
      - { id: T3, duration: 10, skills: { C2: 1 }, after: T2 }
  - id: P11
    release: 240
    answerBy: 240
    due: 330
    deadline: 390
    value: 7000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 15, skills: { C1: 1 } }
      - { id: T2, duration: 50, skills: { C3: 1 }, after: T1 }
      - { id: T3, duration: 10, skills: { C1: 1 }, after: T2 }
  - id: P12
    release: 260
    answerBy: 260
    due: 320
    deadline: 380
    value: 12000
    delayCost: quadratic
    activities:
      - { id: T1, duration: 35, skills: { C3: 1 } }
      - { id: T2, duration: 50, skills: { C2: 1 }, after: T1 }
      - { id: T3, duration: 20, skills: { C1: 1 }, after: T2 }
