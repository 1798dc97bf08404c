# Two units paid as bid, and neither covers the load alone: Fabra, von der Fehr and Harbord (2006) show that both mix.
conventional: [{id: a, capacity: 100}, {id: b, capacity: 100}]
demand: [{id: load, quantity: 150}]
market: {design: auction, price_cap: 100, payment: pay-as-bid}
game: {a: {markup: [0, 100]}, b: {markup: [0, 100]}}
