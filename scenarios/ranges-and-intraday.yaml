# Under light-robust-variable a farm gains by misstating its range. How much of that survives an intraday market?
#
# Run it with `windfall incentives`. Bids: Tables 3-5 of Silva-Rodriguez, Sanjab, Fumagalli and Gibescu, "Light robust co-optimization
# of energy and reserves".
#
# It warns that the auction undoes the design's caution, and that shedding is too rare for 2,000 scenarios to measure well.
name: ranges-and-intraday

market:
  design: light-robust-variable
  robustness: 0.5

sweep:
  intraday: [null, {foresight: 0}, {foresight: 0.5}, {foresight: 0.9}]   # the share of the errors' variance that is known by then

uncertainty:
  correlation: 0.5

settlement:
  rule: activation           # the TSO has only the reserve that the design bought, and then sheds load
  activation_cost: offers    # activation prices are real costs

simulation:
  scenarios: 2000

game:                        # MW that each farm may take off its declared downward range
  s1: {shrink_down: [-30, 30]}
  s2: {shrink_down: [-30, 30]}
  s3: {shrink_down: [-30, 30]}
  s4: {shrink_down: [-30, 30]}
  s5: {shrink_down: [-30, 30]}
  s6: {shrink_down: [-30, 30]}

conventional:
  - {id: g1, capacity: 152, price: 13.32, reserve_up: 40, reserve_up_price: 1.38, reserve_down: 40, reserve_down_price: 0.28, activation_up_price: 15, activation_down_price: 11}
  - {id: g2, capacity: 152, price: 13.32, reserve_up: 40, reserve_up_price: 2.37, reserve_down: 40, reserve_down_price: 0.33, activation_up_price: 15, activation_down_price: 11}
  - {id: g3, capacity: 350, price: 20.7, reserve_up: 70, reserve_up_price: 2.51, reserve_down: 70, reserve_down_price: 0.31, activation_up_price: 24, activation_down_price: 16}
  - {id: g4, capacity: 591, price: 20.93, reserve_up: 180, reserve_up_price: 2.88, reserve_down: 180, reserve_down_price: 0.3, activation_up_price: 25, activation_down_price: 17}
  - {id: g5, capacity: 60, price: 26.11, reserve_up: 60, reserve_up_price: 3.78, reserve_down: 60, reserve_down_price: 0.96, activation_up_price: 28, activation_down_price: 23}
  - {id: g6, capacity: 155, price: 10.52, reserve_up: 30, reserve_up_price: 1.1, reserve_down: 30, reserve_down_price: 0.32, activation_up_price: 16, activation_down_price: 7}
  - {id: g7, capacity: 155, price: 10.52, reserve_up: 30, reserve_up_price: 2.05, reserve_down: 30, reserve_down_price: 0.36, activation_up_price: 16, activation_down_price: 7}
  - {id: g8, capacity: 400, price: 6.02}
  - {id: g9, capacity: 400, price: 5.47}
  - {id: g10, capacity: 300, price: 0}
  - {id: g11, capacity: 310, price: 10.52, reserve_up: 60, reserve_up_price: 2.48, reserve_down: 60, reserve_down_price: 0.28, activation_up_price: 14, activation_down_price: 8}
  - {id: g12, capacity: 350, price: 10.52, reserve_up: 40, reserve_up_price: 1.28, reserve_down: 40, reserve_down_price: 0.2, activation_up_price: 16, activation_down_price: 8}
wind:
  - {id: s1, capacity: 200, forecast: 120.05, price: 1, range_down: 11.21, range_up: 13.9}
  - {id: s2, capacity: 200, forecast: 103.08, price: 1.5, range_down: 24.11, range_up: 14.46}
  - {id: s3, capacity: 200, forecast: 78.84, price: 2, range_down: 19.21, range_up: 76.01}
  - {id: s4, capacity: 200, forecast: 115.68, price: 3, range_down: 29.65, range_up: 26.56}
  - {id: s5, capacity: 200, forecast: 120.05, price: 2.5, range_down: 11.49, range_up: 2.43}
  - {id: s6, capacity: 200, forecast: 121.52, price: 3.5, range_down: 4.98, range_up: 23.67}
demand:
  - {id: d1, quantity: 83.55, price: 15}
  - {id: d2, quantity: 74.75, price: 13}
  - {id: d3, quantity: 138.52, price: 44}
  - {id: d4, quantity: 57.16, price: 16}
  - {id: d5, quantity: 54.97, price: 30}
  - {id: d6, quantity: 105.54, price: 33}
  - {id: d7, quantity: 96.74, price: 23}
  - {id: d8, quantity: 131.92, price: 40}
  - {id: d9, quantity: 134.12, price: 29}
  - {id: d10, quantity: 149.51, price: 3}
  - {id: d11, quantity: 204.48, price: 24}
  - {id: d12, quantity: 149.518, price: 11}
  - {id: d13, quantity: 244.06, price: 30}
  - {id: d14, quantity: 76.95, price: 36}
  - {id: d15, quantity: 257.26, price: 45}
  - {id: d16, quantity: 140.72, price: 26}
  - {id: d17, quantity: 98.94, price: 40}
