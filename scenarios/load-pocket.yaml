# A city behind a line that is full in the evening. Does a test for pivotal suppliers stop the firm that is needed there?
#
# Run it with `windfall incentives`. The figures are made up.
name: load-pocket

conventional:
  - {id: hydro, bus: hills, capacity: 400, price: 15}
  - {id: coal, bus: hills, capacity: 400, price: 30}
  - {id: gas, bus: coast, capacity: 400, price: 38}
  - {id: steam, owner: Metro, bus: city, capacity: 120, price: 45}
  - {id: turbine, owner: Metro, bus: city, capacity: 80, price: 70}
  - {id: diesel, bus: city, capacity: 40, price: 150}

demand:
  - {id: homes, bus: city, quantity: [160, 190, 230, 290, 330, 310, 250, 180]}
  - {id: mills, bus: coast, quantity: 300}

lines:
  - {id: valley, from: hills, to: coast, reactance: 1}
  - {id: cable, from: coast, to: city, reactance: 1, capacity: 200}

market:
  design: auction
  price_cap: 500

game:
  Metro: free                # any price for each MW, or no offer at all

sweep:
  market.mitigation:
    - null
    - {test: pivotal, suppliers: 1}
    - {test: pivotal, suppliers: 1, must_offer: true}

simulation:
  scenarios: 2               # nothing here is uncertain
