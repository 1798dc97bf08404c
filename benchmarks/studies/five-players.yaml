# Five units on one node, whose best responses never settle. The figures are made up.
conventional:
  - {id: g0, capacity: 70.8, price: 77.79}
  - {id: g1, capacity: 121.1, price: 30.41}
  - {id: g2, capacity: 99.6, price: 45.96}
  - {id: g3, capacity: 112.1, price: 73.1}
  - {id: g4, capacity: 67.5, price: 12.27}
  - {id: peak, capacity: 942, price: 200}
wind:
  - {id: w, capacity: 141, forecast: [103.6, 66.0, 94.2, 23.6, 66.0, 89.5, 47.1, 113.1, 108.4, 28.3, 28.3, 75.4, 113.1, 61.2, 42.4, 61.2, 28.3, 42.4, 66.0, 70.7, 47.1, 47.1, 42.4, 66.0], error_sd: 7.1}
demand:
  - {id: load, quantity: [320.3, 341.4, 402.8, 413.0, 436.5, 429.4, 466.4, 457.7, 417.6, 408.3, 398.1, 369.7, 343.9, 294.6, 285.0, 251.2, 218.4, 220.7, 226.1, 230.1, 227.8, 251.2, 252.0, 289.9]}
market: {design: auction}
simulation: {scenarios: 20}
game:
  g0: {markup: [0, 30]}
  g1: {markup: [0, 30]}
  g2: {markup: [0, 30]}
  g3: {markup: [0, 30]}
  g4: {markup: [0, 30]}
