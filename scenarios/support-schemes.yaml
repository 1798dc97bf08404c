# Which support schemes make a wind farm keep producing at negative prices?
name: support-schemes

sweep:
  contracts:
    - []
    - [{seller: farm, kind: premium, price: 30, quantity: output}]      # a fixed premium
    - [{seller: farm, kind: floor, price: 50, quantity: output}]        # a sliding premium
    - [{seller: farm, kind: difference, price: 50, quantity: 150}]      # a two-way contract on what it could produce

market:
  design: auction

settlement:
  rule: activation           # wind that is priced out is spilled
  free_bids: true

simulation:
  scenarios: 2               # nothing is uncertain

game:
  farm: {markup: [-80, 20]}

conventional:
  - {id: baseload, capacity: 320, price: -20}   # it would rather pay 20 than turn down
wind:
  - {id: farm, capacity: 200, forecast: 150, error_sd: 0}
demand:
  - {id: load, quantity: 300}
