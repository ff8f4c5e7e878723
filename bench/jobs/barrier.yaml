version: 1
title: An up-and-out call
base: {knock: up-and-out, barrier: 130, rebate: 2, spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%, yield: 1%}
style: {width: 8in, height: 9in, dpi: 150}
figures:
  - name: maps
    kind: heatmap
    x: {param: vol, from: 5%, to: 60%, points: 1000}
    y: {param: spot, from: 50, to: 129, points: 1000}
    measures: [d_spot_time_vol, d_time_time_rate, d_strike_vol_yield, ultima, d_spot_rate_yield, color]
