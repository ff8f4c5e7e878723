version: 1
title: Option strategies before and at expiry
units: market
style: {width: 8in, height: 4.4in}
base: {spot: 100, time: 3m, vol: 30%, rate: 5%}

report:
  sections:
    - >
      Each strategy is bought at its model value with the stock at {spot}. Profit and loss is the later value less that
      cost, with no interest on it. Dots mark the prices at which the position breaks even on the last date shown.

figures:
  - name: bull-spread
    title: Bull call spread
    caption: Selling the higher strike lowers the cost and caps the gain.
    legs:
      - {type: call, strike: 95}
      - {type: call, strike: 110, quantity: -1}
    x: &spot {param: spot, from: 70, to: 130}
    series: &dates {elapsed: [0d, 2m, 3m]}
    measures: [pnl, delta]

  - name: straddle
    title: Straddle
    caption: It gains from a large move either way, and loses most if the stock ends at the strike.
    legs:
      - {type: call, strike: 100}
      - {type: put, strike: 100}
    x: *spot
    series: *dates
    measures: [pnl, delta]

  - name: butterfly
    title: Butterfly
    caption: Most of its peak appears only in the last month.
    legs:
      - {type: call, strike: 90}
      - {type: call, strike: 100, quantity: -2}
      - {type: call, strike: 110}
    x: *spot
    series: *dates
    measures: [pnl, delta]

  - name: iron-condor
    title: Iron condor
    caption: It keeps its premium if the stock ends between the inner strikes, and the outer ones limit the loss.
    legs:
      - {type: put, strike: 80}
      - {type: put, strike: 90, quantity: -1}
      - {type: call, strike: 110, quantity: -1}
      - {type: call, strike: 120}
    x: *spot
    series: *dates
    measures: [pnl, delta]

  - name: calendar
    title: Calendar spread
    caption: Near the strike the short call decays faster than the long one. The position is long vega throughout.
    legs:
      - {type: call, strike: 100, time: 1m, quantity: -1}
      - {type: call, strike: 100, time: 3m}
    style: {height: 7in}
    x: {param: spot, from: 80, to: 120}
    series: {elapsed: [0d, 15d, 1m]}
    measures:
      - pnl
      - delta
      - vega
      - {name: cash_gamma, expr: "gamma * spot^2 / 100", label: Cash gamma, unit: cash delta per 1% move}
