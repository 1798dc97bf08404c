# Do consumers pay less if each offer is paid its own price?
#
# The duopoly of Fabra, von der Fehr and Harbord, "Designing electricity auctions", RAND Journal of Economics, 2006.
name: uniform-or-pay-as-bid

sweep:
  market.payment: [uniform, pay-as-bid]

market:
  design: auction
  price_cap: 100

simulation:
  scenarios: 2               # nothing is uncertain

game:
  a: {markup: [0, 100]}
  b: {markup: [0, 100]}

conventional:                # neither has any cost, and both are needed
  - {id: a, capacity: 100}
  - {id: b, capacity: 100}
demand:
  - {id: load, quantity: 150}
