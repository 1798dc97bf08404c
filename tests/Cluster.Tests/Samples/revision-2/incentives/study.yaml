conventional:
  - {id: coal, owner: Atlas, capacity: 120, price: 20, ramp_up: 40, ramp_down: 40, reserve_up: 20, reserve_down: 20}
  - {id: gas, owner: Borea, capacity: 80, price: 50, reserve_up: 20}
wind:
  - {id: farm, owner: Atlas, capacity: 100, forecast: [60, 40, 30, 50], error_sd: 8}
storage:
  - {id: battery, power: 10, energy: 20}
demand:
  - {id: town, quantity: [130, 170, 190, 150]}
contracts:
  - {seller: gas, buyer: town, price: 55, quantity: 10}
market: {design: co-optimized, reserve_up: 15, reserve_down: 10, horizon: 2, price_cap: 120, value_of_lost_load: 500}
simulation: {scenarios: 40}
game:
  Borea: {markup: [0, 30]}
