conventional:
  - {id: gas, capacity: 100, price: 30}
  - {id: peak, capacity: 100, price: 50}
wind:
  - {id: farm, capacity: 100, forecast: 50, error_sd: 10}
demand:
  - {id: town, quantity: 120}
market: {design: auction, value_of_lost_load: 100}
simulation: {scenarios: 5000, hours: 12, rounds: 2}
game:
  gas: {markup: [0, 15]}
  farm: {withhold: [-10, 10]}
