# Three firms with two units each, paid as they bid, over three hours. There is no equilibrium in pure actions.
conventional:
  - {id: a1, owner: a, capacity: 60, price: 10}
  - {id: a2, owner: a, capacity: 40, price: 30}
  - {id: b1, owner: b, capacity: 50, price: 14}
  - {id: b2, owner: b, capacity: 45, price: 34}
  - {id: c1, owner: c, capacity: 55, price: 18}
  - {id: c2, owner: c, capacity: 35, price: 26}
demand:
  - {id: load, quantity: [170, 220, 250]}
market: {design: auction, price_cap: 100, payment: pay-as-bid}
simulation: {scenarios: 2}
game: {a: {markup: [0, 90]}, b: {markup: [0, 90]}, c: {markup: [0, 90]}}
