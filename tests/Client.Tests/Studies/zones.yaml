# Two zones whose border allows more than the line. One has a name that is markup.
conventional:
  - {id: coal, bus: north, capacity: 200, price: 20}
  - {id: oil, bus: north, capacity: 30, price: 90}
  - {id: gas, bus: south, capacity: 200, price: 50}
demand: [{id: load, bus: south, quantity: [260, 280]}]
lines: [{id: tie, from: north, to: south, reactance: 1, capacity: 100}]
buses: [{id: north, zone: "<b>N</b>", x: 9, y: 54}, {id: south, zone: S, x: 11, y: 48}]
borders: [{from: "<b>N</b>", to: S, capacity: 240}]
market: {design: auction, grid: zonal}
redispatch: {rule: market}
simulation: {scenarios: 2}
game: {oil: {markup: [-90, 0]}}
