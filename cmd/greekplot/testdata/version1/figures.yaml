# Format version 1, with every key of a figure. Never edit this file: it proves
# that scenarios written for that version still open.
version: 1
title: Option values and Greeks
units: raw
decimal: point
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%, yield: 0%}
style: {theme: textbook, width: 8in, height: 9in, dpi: 50}
index: {source: true}
report:
  page: letter
  author: The desk
  footer: Draft
  sections:
    - heading: Figures
    - A paragraph about {strike}.
    - {text: Another., figure: [vs-spot, gamma-map]}
figures:
  - name: vs-spot
    title: Sensitivity to the stock price
    caption: Strike {strike}, volatility {vol}.
    x: {param: spot, from: 0, to: 200, points: 401}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
  - name: gamma-map
    kind: heatmap
    base: {vol: 20%}
    x: {param: spot, from: 70, to: 130}
    y: {param: time, from: 1w, to: 1y}
    measures: [gamma]
  - name: calendar
    legs:
      - {type: call, strike: 100, time: 1m, quantity: -1}
      - {type: call, strike: 100, time: 3m}
    x: {param: spot, from: 80, to: 120}
    series: {elapsed: [0d, 15d, 1m]}
    measures: [pnl, delta, {name: cash_gamma, expr: "gamma * spot^2 / 100", label: Cash gamma}]
  - name: marked
    subtitle: Its own
    alt: Described
    units: market
    style: {theme: [light, dark], width: 20cm, height: 300px, columns: 1, font_size: 9pt, transparent: true}
    base: {dividends: [{time: 3m, amount: 2}], elapsed: 1d}
    legs:
      - {type: stock, premium: 99}
      - {type: cash, time: 1y, quantity: -50}
      - {payoff: {expr: "max(S^2 - strike, 0) / 1000", label: Power}, vol: 20%}
    x: {param: spot, from: 50, to: 150, step: 10, label: Price}
    measures:
      - {name: value, panel: Both, unit: dollars, range: [1, 200], scale: log}
      - {name: payoff_now, panel: Both}
    annotations:
      - {vline: 90, label: a}
      - {hline: 30, measure: value}
      - {band: [60, 70]}
      - {hband: [2, 3]}
      - {point: 120, y: 10}
      - {tangent: 100}
  - name: contours
    kind: contour
    base: {model: bachelier, vol: 30, asset: future, payoff: asset-digital}
    x: {param: strike, values: [90, 100, 110]}
    y: {param: time, from: 1d, to: 2y, points: 9, scale: log}
    measures: [{name: d_spot_t, levels: [0, 1]}]
  - name: surface
    kind: surface
    view: {azimuth: 30, elevation: 40}
    base: {exercise: american, type: put, asset: currency}
    x: {param: spot, from: 70, to: 130, points: 5}
    y: {param: yield, from: 0, to: 500bp, points: 3}
  - name: quotes
    kind: table
    series: {price: [10, 15]}
    measures: [{name: implied_vol, decimals: 1}]
  - {name: hedge, kind: hedge, seed: 2, paths: 50, drift: 10%, rebalances: [4, 16]}
