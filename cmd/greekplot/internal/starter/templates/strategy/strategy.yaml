# yaml-language-server: $schema=greekplot.schema.json
#
# greekplot render strategy.yaml   writes the figures and report.pdf into out/strategy
# greekplot serve strategy.yaml    redraws them in a browser each time you save
version: 1
title: Two option strategies

# A leg takes from here whatever it does not set itself.
base: {spot: 100, time: 3m, vol: 25%, rate: 4%}
units: market # per day and per point

figures:
  - name: iron-condor
    title: Iron condor
    legs: # quantity is 1 unless stated; premium: 2.10 would state the price paid
      - {type: put, strike: 85}
      - {type: put, strike: 92, quantity: -1}
      - {type: call, strike: 108, quantity: -1}
      - {type: call, strike: 115}
    x: {param: spot, from: 70, to: 130}
    series: {elapsed: [0d, 2m, 3m]} # today, later, and at expiry
    measures: [pnl]

  - name: covered-call
    title: Covered call
    legs:
      - {type: stock}
      - {type: call, strike: 105, quantity: -1}
    x: {param: spot, from: 80, to: 125}
    series: {elapsed: [0d, 2m]}
    measures:
      - pnl
      - delta
      - theta
      - {name: cash_gamma, expr: gamma * spot^2 / 100, label: Cash gamma, unit: cash delta per 1% move}
