# Every stage after the day ahead but redispatch, beside a point that has none of them.
conventional: [{id: gas, capacity: 300, price: 50, trip_rate: 0.05}, {id: peak, capacity: 100, price: 90}]
wind: [{id: farm, capacity: 200, forecast: [80, 100, 60], error_sd: 20}]
storage: [{id: bat, power: 30, energy: 60, price: 1}]
demand: [{id: load, quantity: 300}]
market: {design: auction}
settlement: {slope: 2}
sweep:
  intraday: [{foresight: 0.5}, null]
  strategies.bat.react: [0.5, 0]
simulation: {scenarios: 20}
