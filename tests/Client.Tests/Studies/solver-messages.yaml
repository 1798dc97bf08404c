# A coefficient this small makes HiGHS print a message, whatever its options say.
conventional:
  - {id: base, capacity: 150, price: 10}
  - {id: peak, capacity: 200, price: 100}
  - {id: mu, capacity: 50, price: 5, min_up: 2, min_down: 2}
  - {id: o, capacity: 150, price: 5}
wind: [{id: w, capacity: 50, forecast: 20}]
demand: [{id: load, quantity: [100, 250]}]
storage:
  - {id: tiny, power: 40, energy: 100, discharge_efficiency: 1e-12}
  - {id: negprice, power: 40, energy: 100, price: -50}
blocks:
  - {id: p, price: 30, quantity: [10, 10], group: g}
  - {id: ch, price: 30, quantity: [10, 10], group: g, parent: p}
market: {design: auction}
