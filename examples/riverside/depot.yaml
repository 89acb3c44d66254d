# yaml-language-server: $schema=../../docs/portfolio.schema.json
version: 1
id: depot
name: Eastgate bus depot
release: 5
due: 60
localResources:
  - { id: cladders, capacity: 2, price: 650 }
  - { id: electricians, capacity: 1, price: 750 }
activities:
  - { id: level, name: Level the ground, duration: 6, skills: { groundworks: 1 } }
  - { id: pits, name: Dig the inspection pits, duration: 4, skills: { groundworks: 1 }, after: level }
  - {
      id: ducts,
      name: Lay the charging ducts,
      duration: 5,
      skills: { groundworks: 1 },
      needs: { electricians: 1 },
      after: level,
    }
  - { id: pads, name: Pour the column pads, duration: 3, skills: { concrete: 1 }, after: level }
  - { id: portals, name: Erect the portal frames, duration: 7, needs: { crane: 1 }, after: { activity: pads, lag: 3 } }
  - { id: cladding, name: Clad the roof and walls, duration: 9, needs: { crane: 1, cladders: 2 }, after: portals }
  - { id: floor, name: Pour the hall floor, duration: 6, skills: { concrete: 1 }, after: [pits, ducts, portals] }
  - { id: apron, name: Pour the apron, duration: 8, skills: { concrete: 1 }, after: ducts }
  - { id: transformer, name: Set the transformer, duration: 1, needs: { crane: 1, electricians: 1 }, after: apron }
  - {
      id: chargers,
      name: Install the chargers,
      duration: 7,
      needs: { electricians: 1 },
      after: [cladding, floor, transformer],
    }
  - { id: handover, name: Handover, duration: 0, after: chargers }
