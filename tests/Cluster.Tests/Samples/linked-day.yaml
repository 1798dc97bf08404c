# Commitment, ramps and a store link the hours, and the farm's foresight gives each scenario a day of its own to clear.
conventional:
  - {id: base, capacity: 120, price: 10, ramp_up: 30, ramp_down: 30, initial_output: 80}
  - {id: mid, capacity: 80, price: 30, min_output: 25, start_cost: 300, min_up: 2}
  - {id: peak, capacity: 150, price: 90}
storage:
  - {id: store, power: 20, energy: 50, charge_efficiency: 0.9, discharge_efficiency: 0.9}
wind:
  - {id: north, capacity: 100, forecast: 50, error_sd: 12}
demand:
  - {id: town, quantity: [120, 150, 230, 260, 190, 130]}
market: {design: auction}
strategies:
  north: {kind: anticipate, foresight: 0.5}
simulation: {scenarios: 24}
