conventional:
  - {id: gas, capacity: 200, price: 30, reserve_up: 40, reserve_down: 40, reserve_up_price: 3, reserve_down_price: 2}
wind:
  - id: farm
    capacity: 100
    forecast: [50, 52, 55, 58, 60, 63, 61, 57, 54, 49, 45, 42, 40, 38, 41, 44, 47, 51, 56, 59, 62, 58, 53, 48]
    error_sd: 10
demand:
  - {id: town, quantity: 120}
market: {design: stochastic}
simulation: {scenarios: 20}
sweep:
  conventional.gas.reserve_up_price: [3, 6]
