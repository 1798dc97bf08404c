# Batteries that help the system for the imbalance price. What does a growing fleet earn, and when does it overshoot?
#
# Run it with `windfall run`. The figures are made up.
name: reacting-batteries

conventional:
  - {id: gas, capacity: 2000, price: 50}

wind:
  - {id: coast, capacity: 1500, forecast: 700, error_sd: 80}

storage:
  - {id: fleet, power: 400, energy: 6000, price: 1}

demand:
  - {id: load, quantity: 1800}

market:
  design: auction

settlement:
  rule: linear
  slope: 0.4
  signal_sd: 40              # the published imbalance is off by this much

sweep:
  settlement.pricing: [single, dual]
  strategies.fleet.react: [0, 0.2, 0.4, 0.8, 1.2, 1.6, 2]   # MW against each MW of the signal: each battery that joins adds its own

simulation:
  hours: 24
  scenarios: 20000
