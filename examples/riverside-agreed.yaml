# Priorities that the four builders have agreed on: entente solve examples/riverside/*.yaml --agreed THIS_FILE
version: 1
projects:
  - { id: school, weight: 3 }
  - { id: bridge, weight: 2 }
  - { id: depot, weight: 1, due: 2027-05-26 }
  - { id: flats, weight: 1 }
