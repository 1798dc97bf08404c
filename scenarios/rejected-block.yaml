# A paradoxically rejected block: why does Europe's auction turn down an order that would gain?
#
# Made-up figures. Accepting the block gives the most welfare, but drops the price below the block's own.
name: rejected-block

market:
  design: auction
  gap: 0

sweep:
  market.pricing: [marginal, convex-hull, no-loss]

simulation:
  scenarios: 2               # nothing is uncertain

conventional:
  - {id: base, capacity: 100, price: 10}
  - {id: peak, capacity: 100, price: 90}
blocks:
  - {id: block, price: 30, quantity: [60, 60]}
demand:
  - {id: load, quantity: [150, 140]}
