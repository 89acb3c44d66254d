# yaml-language-server: $schema=../../docs/portfolio.schema.json
version: 1
id: school
name: Mill Lane school wing
weight: 3
deadline: 100 # It must be handed over in time for the autumn term.
localResources:
  - { id: bricklayers, capacity: 2, price: 900 }
  - { id: fitters, capacity: 3, price: 600 }
groups:
  - { id: substructure, name: Substructure }
  - { id: shell, name: Shell }
  - { id: interior, name: Interior }
activities:
  - { id: clear, name: Clear the site, parent: substructure, duration: 3, skills: { groundworks: 1 } }
  - { id: dig, name: Dig foundations, parent: substructure, duration: 5, skills: { groundworks: 1 }, after: clear }
  - { id: drains, name: Lay drains, parent: substructure, duration: 6, skills: { groundworks: 1 }, after: clear }
  - { id: footings, name: Pour footings, parent: substructure, duration: 4, skills: { concrete: 1 }, after: dig }
  - id: slab
    name: Pour the ground slab
    parent: substructure
    duration: 4
    needs: { concrete-crew: 2 }
    after: [drains, { activity: footings, lag: 2 }] # The footings cure for two days.
  - id: frame
    name: Erect the steel frame
    parent: shell
    after: { activity: slab, lag: 3 }
    modes:
      - { name: one crane, duration: 10, needs: { crane: 1 } }
      - { name: two cranes, duration: 6, needs: { crane: 2 } }
  - {
      id: deck,
      name: Pour the first floor,
      parent: shell,
      duration: 4,
      needs: { concrete-crew: 1, crane: 1 },
      after: frame,
    }
  - { id: roof, name: Lift and fix the roof, parent: shell, duration: 6, needs: { crane: 1, fitters: 1 }, after: frame }
  - { id: walls, name: Build the walls, parent: shell, duration: 12, needs: { bricklayers: 2 }, after: deck }
  - id: windows
    name: Fit windows
    parent: shell
    duration: 6
    needs: { fitters: 1.5 }
    after: [{ activity: walls, type: SS, lag: 6 }, { activity: walls, type: FF, lag: 2 }]
  - { id: services, name: Install services, parent: interior, duration: 10, needs: { fitters: 2 }, after: [roof, deck] }
  - {
      id: finishes,
      name: Plaster and paint,
      parent: interior,
      duration: 8,
      needs: { fitters: 2 },
      after: [windows, services],
    }
  - { id: playground, name: Lay the playground, duration: 6, skills: { groundworks: 1 }, after: walls }
  - { id: handover, name: Handover, duration: 0, after: [finishes, playground] }
