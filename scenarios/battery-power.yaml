# A battery with market power: does it pay to keep the evening's peak unit running?
#
# Made-up figures. Six hours from afternoon to night clear together.
name: battery-power

market:
  design: auction

simulation:
  scenarios: 2               # nothing is uncertain

game:                        # MW of its power that the battery may hold back
  battery: {withhold: [0, 200]}

conventional:
  - {id: base, capacity: 600, price: 20}
  - {id: gas, capacity: 200, price: 40}
  - {id: peak, capacity: 300, price: 150}
storage:
  - {id: battery, power: 200, energy: 400, charge_efficiency: 0.8, initial_level: 0}
demand:
  - {id: load, quantity: [350, 350, 350, 950, 950, 550]}
