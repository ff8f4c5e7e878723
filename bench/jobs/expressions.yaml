version: 1
title: An asset-or-nothing call as time passes
base: {payoff: asset-digital, spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%, yield: 2%}
style: {width: 8in, height: 9in, dpi: 150}
figures:
  - name: maps
    kind: heatmap
    x: {param: elapsed, from: 0, to: 1y, points: 1000}
    y: {param: strike, from: 50, to: 150, points: 1000}
    measures:
      - omega
      - elasticity_vol
      - pnl
      - {name: cash_gamma, expr: "gamma * spot^2 / 100"}
      - {name: decay, expr: "abs(theta) / max(value, 0.01)"}
      - {name: gap, expr: "d1 > 0 ? N(d1) - prob_itm : sqrt(time) * vanna"}
