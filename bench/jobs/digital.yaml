version: 1
title: A digital put under Bachelier's model
base: {type: put, payoff: digital, model: bachelier, spot: 100, strike: 95, time: 1y, vol: 20, rate: 5%,
  dividends: [{time: 1m, amount: 0.6}, {time: 4m, amount: 0.6}, {time: 7m, amount: 0.6}, {time: 10m, amount: 0.6}, {time: 13m, amount: 0.6}, {time: 16m, amount: 0.6}]}
style: {width: 8in, height: 9in, dpi: 150}
figures:
  - name: maps
    kind: heatmap
    x: {param: rate, from: -2%, to: 10%, points: 1000}
    y: {param: time, from: 0, to: 1.5, points: 1000}
    measures: [d_time_time_rate, d_spot_vol_yield, d_strike_rate_rate, ultima, elasticity_time, prob_itm]
