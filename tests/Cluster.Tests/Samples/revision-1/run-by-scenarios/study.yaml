conventional:
  - {id: gas, capacity: 200, price: 30}
wind:
  - {id: farm, capacity: 100, forecast: 50, error_sd: 10}
demand:
  - {id: town, quantity: 120}
market: {design: auction}
simulation: {scenarios: 400000, hours: 48}
