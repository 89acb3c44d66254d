# yaml-language-server: $schema=../../docs/portfolio.schema.json
version: 1
id: bridge
name: Weir footbridge
weight: 2
localResources:
  - { id: piling-rig, capacity: 1, price: 2500 }
  - { id: welders, capacity: 2, price: 700 }
activities:
  - { id: access, name: Build the access track, duration: 4, skills: { groundworks: 1 } }
  - { id: piles-north, name: Drive the north piles, duration: 5, needs: { piling-rig: 1, crane: 1 }, after: access }
  - { id: piles-south, name: Drive the south piles, duration: 5, needs: { piling-rig: 1, crane: 1 }, after: access }
  - { id: abutment-north, name: Cast the north abutment, duration: 6, skills: { concrete: 1 }, after: piles-north }
  - { id: abutment-south, name: Cast the south abutment, duration: 6, skills: { concrete: 1 }, after: piles-south }
  - { id: assemble, name: Assemble the span, duration: 12, needs: { welders: 2 }, earliestStart: 15 }
  - id: lift
    name: Lift the span in
    duration: 2
    needs: { crane: 2, welders: 1 }
    pinnedStart: 45 # The river is closed to boats on these two days only.
    after: [assemble, { activity: abutment-north, lag: 5 }, { activity: abutment-south, lag: 5 }]
  - { id: deck, name: Pour the deck, duration: 3, needs: { concrete-crew: 1 }, after: lift }
  - { id: ramps, name: Form the ramps, duration: 7, skills: { groundworks: 1 }, after: lift }
  - { id: rails, name: Weld the handrails, duration: 4, needs: { welders: 2 }, after: { activity: deck, lag: 2 } }
  - { id: opening, name: Opening, duration: 0, after: [ramps, rails] }
