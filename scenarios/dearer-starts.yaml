# Does make-whole invite a unit to overstate its start cost, under marginal and under convex hull prices?
#
# Made-up figures. The unit `lumpy` is needed in both hours, and no marginal price pays for its start.
name: dearer-starts

market:
  design: auction
  gap: 0

sweep:
  settlement.make_whole: [false, true]
  market.pricing: [marginal, convex-hull]

simulation:
  scenarios: 2               # nothing is uncertain

game:                        # what it may add to its true start cost of 1,000
  lumpy: {start_markup: [0, 8000]}

conventional:
  - {id: base, capacity: 100, price: 10}
  - {id: lumpy, capacity: 100, price: 30, min_output: 40, start_cost: 1000, initial_hours: -8}
  - {id: peak, capacity: 100, price: 90}
demand:
  - {id: load, quantity: [150, 160]}
