# Two hours in halves, with a firm, a committed unit and a store. Demand is low, low, high, high, so the store buys its
# 20 MWh at 10 in the first hour and sells them in the second, while gas is on.
conventional:
  - {id: base, owner: acme, capacity: 100, price: 10}
  - {id: gas, owner: acme, capacity: 100, price: 50, min_output: 20, start_cost: 100, initial_hours: -5}
storage:
  - {id: battery, power: 20, energy: 20, initial_level: 0}
demand:
  - {id: load, quantity: [60, 60, 160, 160]}
market: {design: auction, value_of_lost_load: 200}
simulation: {period: 30, scenarios: 2}
sweep:
  conventional.gas.price: [50, 60]
