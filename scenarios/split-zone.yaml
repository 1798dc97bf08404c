# Wind in the north of a country, and a weak line to its south. What would splitting the zone do, or nodal prices?
#
# Run it with `windfall run`, or `windfall incentives`. The figures are made up.
name: split-zone

conventional:
  - {id: lignite, owner: Nordkraft, bus: plain, capacity: 500, price: 24}
  - {id: coal, owner: Nordkraft, bus: plain, capacity: 300, price: 41}
  - {id: oil, owner: Nordkraft, bus: coast, capacity: 200, price: 95}
  - {id: gas, owner: Suda, bus: valley, capacity: 450, price: 58}
  - {id: engines, bus: valley, capacity: 250, price: 72}
  - {id: turbine, bus: city, capacity: 500, price: 88}
  - {id: hydro, bus: abroad, capacity: 250, price: 33}

wind:
  - {id: offshore, bus: coast, capacity: 900, forecast: [780, 720, 600, 450, 300, 220, 380, 640]}

demand:
  - {id: port, bus: coast, quantity: 120}
  - {id: works, bus: valley, quantity: 380}
  - {id: homes, bus: city, quantity: [560, 600, 720, 820, 860, 800, 700, 600]}
  - {id: neighbours, bus: abroad, quantity: 150}

lines:
  - {id: shore, from: coast, to: plain, reactance: 1, capacity: 900}
  - {id: west, from: plain, to: valley, reactance: 2, capacity: 400}
  - {id: east, from: plain, to: city, reactance: 2, capacity: 400}
  - {id: south, from: valley, to: city, reactance: 1, capacity: 500}
  - {id: pass, from: city, to: abroad, reactance: 1, capacity: 200}

market:
  design: auction
  price_cap: 200

redispatch:
  rule: market

settlement:
  rule: activation           # wind that the market prices out is spilled
  free_bids: true

game:
  Nordkraft: free            # any price for each MW, or no offer at all
  Suda: free

sweep:
  market.grid: [nodal, zonal, flow-based]
  buses:                     # the country as one zone, or split
    - [{id: coast, zone: one}, {id: plain, zone: one}, {id: valley, zone: one}, {id: city, zone: one}, {id: abroad, zone: abroad}]
    - [{id: coast, zone: north}, {id: plain, zone: north}, {id: valley, zone: south}, {id: city, zone: south}, {id: abroad, zone: abroad}]

simulation:
  scenarios: 2               # nothing here is uncertain
