# Cheap power in the north, demand in the south, and one price for both. Does a redispatch market invite gaming?
#
# Run it with `windfall run`, or `windfall incentives`. The fleet follows Hirth and Schlecht (2018), "Market-Based Redispatch in Zonal
# Electricity Markets". Each step is 1,000 MW.
name: inc-dec

conventional:
  - id: coal
    bus: north
    steps: [
      {quantity: 1000, price: 21}, {quantity: 1000, price: 22}, {quantity: 1000, price: 23}, {quantity: 1000, price: 24}, {quantity: 1000, price: 25},
      {quantity: 1000, price: 26}, {quantity: 1000, price: 27}, {quantity: 1000, price: 28}, {quantity: 1000, price: 29}, {quantity: 1000, price: 30},
      {quantity: 1000, price: 31}, {quantity: 1000, price: 32}, {quantity: 1000, price: 33}, {quantity: 1000, price: 34}, {quantity: 1000, price: 35},
      {quantity: 1000, price: 36}, {quantity: 1000, price: 37}, {quantity: 1000, price: 38}, {quantity: 1000, price: 39}, {quantity: 1000, price: 40}]
  - id: diesel
    bus: north
    steps: [
      {quantity: 1000, price: 66}, {quantity: 1000, price: 67}, {quantity: 1000, price: 68}, {quantity: 1000, price: 69}, {quantity: 1000, price: 70}]
  - id: gas
    bus: south
    steps: [
      {quantity: 1000, price: 41}, {quantity: 1000, price: 42}, {quantity: 1000, price: 43}, {quantity: 1000, price: 44}, {quantity: 1000, price: 45},
      {quantity: 1000, price: 46}, {quantity: 1000, price: 47}, {quantity: 1000, price: 48}, {quantity: 1000, price: 49}, {quantity: 1000, price: 50},
      {quantity: 1000, price: 51}, {quantity: 1000, price: 52}, {quantity: 1000, price: 53}, {quantity: 1000, price: 54}, {quantity: 1000, price: 55},
      {quantity: 1000, price: 56}, {quantity: 1000, price: 57}, {quantity: 1000, price: 58}, {quantity: 1000, price: 59}, {quantity: 1000, price: 60},
      {quantity: 1000, price: 61}, {quantity: 1000, price: 62}, {quantity: 1000, price: 63}, {quantity: 1000, price: 64}, {quantity: 1000, price: 65}]

wind:
  - {id: wind, bus: north, capacity: 20000, forecast: 20000, price: 1}

demand:
  - {id: load, bus: south, quantity: 50000}

lines:
  - {id: tie, from: north, to: south, reactance: 1, capacity: 30000}

market:
  design: auction
  grid: zonal                # no bus has a zone, so all form one

game:
  diesel: {markup: [-60, 0]} # it may bid below its cost

sweep:
  redispatch.rule: [cost-based, market]

simulation:
  scenarios: 2               # nothing here is uncertain
