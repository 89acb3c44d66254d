# What four builders in one district hire from the same suppliers. One slot is one working day.
version: 1
name: Riverside district
calendar:
  start: 2027-03-01
  holidays: [2027-03-26, 2027-03-29, 2027-05-03, 2027-05-31]
resources:
  - id: crane
    name: Mobile cranes
    capacity: 2
    price: 1400
    exceptions:
      - { from: 35, to: 40, capacity: 1 } # One is away for its yearly inspection.
  - id: concrete-crew
    name: Concrete crews
    capacity: 2
    price: 2100
    skills: { concrete: 1 }
  - id: groundworks-crew
    name: Groundworks crews
    capacity: 2
    price: 1700
    skills: { groundworks: 1, concrete: 0.6 }
