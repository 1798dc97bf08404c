# Does owning a wind farm make a thermal firm withhold more?
#
# The farm sells whatever the price, so every rise in price that the firm's gas plant can cause is worth more to it.
name: wind-and-thermal

sweep:
  wind.farm.owner: [breeze, acme]   # an independent farm, or the thermal firm's own

market:
  design: auction

simulation:
  actions: per-period               # it chooses anew each hour, knowing the forecast
  scenarios: 1000

game:
  acme: {withhold: [0, 300]}        # off its dearest MW first

conventional:
  - {id: coal, owner: acme, capacity: 200, price: 20}
  - {id: gas, owner: acme, capacity: 120, price: 45}
  - {id: rival, capacity: 200, price: 48}
  - {id: peaker, capacity: 400, price: 70}
wind:
  - {id: farm, owner: breeze, capacity: 300, forecast: [240, 220, 180, 120, 80, 60], error_sd: 15}
demand:
  - {id: load, quantity: [480, 520, 500, 540, 560, 540]}
