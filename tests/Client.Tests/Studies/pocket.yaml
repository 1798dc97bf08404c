# From 02:00 to 04:00 the firm fills the cable, and the rival then sets the city's price.
conventional:
  - {id: far, bus: "</script>", capacity: 500, price: 20}
  - {id: base, owner: acme, bus: "=city", capacity: 30, price: 5}
  - {id: swing, owner: acme, bus: "=city", capacity: 40, price: 15}
  - {id: rival, bus: "=city", capacity: 100, price: 90}
demand: [{id: homes, bus: "=city", quantity: [80, 80, 160, 160, 80, 80]}]
lines: [{id: cable, from: "</script>", to: "=city", reactance: 1, capacity: 100}]
market: {design: auction}
simulation: {scenarios: 2, starts: 1}
game: {acme: free}
