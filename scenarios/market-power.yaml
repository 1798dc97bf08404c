# A day with three firms, wind and a battery: how much can each gain under each rule, why, and at whose cost?
#
# Run it with `windfall incentives`. The figures are made up.
name: market-power

conventional:
  - {id: nuclear, owner: Atlas, capacity: 300, price: 10}
  - {id: lignite, owner: Atlas, capacity: 250, price: 35, ramp_up: 100, ramp_down: 100}
  - {id: coal, owner: Borea, capacity: 200, price: 45, ramp_up: 100, ramp_down: 100}
  - {id: gas, owner: Borea, capacity: 200, price: 60}
  - {id: turbine, capacity: 150, price: 85}      # these two bid their costs
  - {id: diesel, capacity: 400, price: 130}

wind:
  - {id: ridge, owner: Cirrus, capacity: 400, error_sd: 25,
     forecast: [260, 270, 280, 275, 260, 240, 215, 190, 170, 160, 165, 180, 195, 200, 190, 165, 135, 110, 100, 115, 150, 190, 225, 250]}

storage:
  - {id: battery, owner: Cirrus, power: 60, energy: 180, charge_efficiency: 0.9, price: 2}

demand:
  - {id: load, quantity: [640, 610, 590, 585, 600, 660, 770, 880, 940, 950, 940, 920, 900, 890, 890, 910, 980, 1070, 1100, 1060, 970, 870, 770, 690]}

market:
  design: auction

game:
  Atlas: free                # any price for each MW, or no offer at all, anew in each hour
  Borea: free
  battery: {markup: [0, 60]} # what it may add to its offers, per MWh

sweep:                       # four sets of rules, on the same weather
  contracts:                 # none, or Atlas and Borea sell forward at about the truthful price
    - []
    - [{seller: Atlas, buyer: load, price: 46, quantity: 450}, {seller: Borea, buyer: load, price: 46, quantity: 150}]
  market.mitigation:         # none, or firms that fail the test of three pivotal suppliers must offer all, near cost
    - null
    - {test: pivotal, must_offer: true}

simulation:
  scenarios: 200
