version: 1
title: Awkward figures
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}
figures:
  - name: ranges
    title: Constant, empty, tiny and huge ranges
    x: {param: spot, from: 50, to: 150}
    measures:
      - {name: zero, expr: "0"}
      - {name: constant, expr: "-42"}
      - {name: undefined, expr: 0 / 0}
      - {name: tiny, expr: gamma * 1e-200}
      - {name: huge, expr: (delta - 0.5) * 1e308 * 3}
      - {name: narrow, expr: 1000 + delta * 1e-6}
      - {name: pole, expr: 1 / (spot - 99.9)}
      - {name: stairs, expr: floor(spot / 20)}
      - {name: half, expr: sqrt(spot - 100)}
  - name: singular
    title: Near and at expiry
    x: {param: spot, from: 80, to: 120}
    series: {time: [1y, 3m, 1m, 0.0001, 0], type: [call, put]}
    measures: [delta, gamma, theta, omega]
  - name: logs
    title: Log axes
    x: {param: time, from: 1d, to: 10y, scale: log}
    series: {strike: [100, 150]}
    measures: [{name: value, scale: log}, {name: gamma, scale: log}, {name: forward, scale: log}, vega]
  - name: crowd
    title: Many series
    x: {param: spot, values: [120, 80, 90, 100, 110]}
    series: {vol: [5%, 10%, 15%, 20%, 25%, 30%, 35%, 40%, 45%, 50%, 55%, 60%, 65%, 70%, 75%, 80%, 85%, 90%]}
    measures: [value]
  - name: wording
    title: A title that goes on for far longer than any title should, costs $5 to $10, has <b>markup</b> & 漢字 😀 and must wrap
    x: {param: spot, from: 1000000, to: 1000100, label: An axis label that is also much too long for the room under a panel of this width}
    base: {strike: 1000050, vol: 0.01%, rate: 0}
    measures:
      - {name: value, label: A panel title that is too long to fit above its own panel, unit: A unit that needs more height than the panel has to offer it}
      - {name: delta, label: '$\frac{\partial V}{\partial S} = e^{-q\tau}N(d_1), \sqrt{\frac{x^2_i}{2\pi}}$'}
    annotations:
      - {point: 1000050, label: At the money}
      - {hband: [0.55, 0.65], measure: delta, label: A band}
      - {hline: 60, measure: value, label: A level}
  - name: column
    title: One column of a journal
    style: {width: 8cm, height: 6cm, dpi: 300}
    x: {param: time, from: 0, to: 30d}
    series: {strike: [95, 100, 105]}
    measures: [theta]
  - name: fields
    kind: heatmap
    title: Infinite, undefined and constant fields
    x: &spot {param: spot, from: 70, to: 130, points: 121}
    y: &time {param: time, from: 0, to: 1y, points: 121}
    measures: &odd [gamma, omega, {name: flat, expr: "3"}, {name: nothing, expr: 0 / 0}]
    annotations: [{point: 110, y: 6m, label: Here}, {hline: 9m, label: Nine months}]
  - {name: field-contours, kind: contour, x: *spot, y: *time, measures: *odd}
  - {name: field-surfaces, kind: surface, x: *spot, y: *time, measures: *odd}
  - name: cells
    kind: heatmap
    x: {param: spot, from: 80, to: 120, step: 10}
    y: {param: vol, values: [10%, 20%, 30%]}
    series: {type: [call, put]}
    measures: [theta]
  - name: views
    kind: surface
    view: {azimuth: 0, elevation: 20}
    x: {param: spot, from: 70, to: 130, points: 15}
    y: {param: vol, from: 5%, to: 80%, points: 15, scale: log}
    measures: [value, vega]
  - name: wide-table
    kind: table
    title: A table too wide for its page
    x: {param: time, values: [0, 1d, 1y]}
    series: {strike: [100, 400]}
    measures: [value, delta, gamma, theta, vega, rho, charm, vanna, veta, vomma, vera, speed, color, zomma, ultima, omega, d_rate_rate_yield]
  - name: column-paths
    kind: paths
    title: Levels that all but meet
    style: {width: 3.3in, decimal: comma, words: {Density: Dichtefunktion}}
    base: {time: 90d, barrier: 100.5}
    paths: 300
  - {name: wild-paths, kind: paths, style: {bare: true}, base: {vol: 90%, time: 5y}, paths: 3, steps: 20}
  - {name: certain-paths, kind: paths, base: {vol: 0%}}
  - {name: negative-paths, kind: paths, style: {legend: below}, base: {model: bachelier, spot: 10, strike: -5, vol: 25}, drift: -20%}
  - {name: largest-tree, kind: tree, steps: 12, base: {type: put, exercise: american, spot: 4500, strike: 4600, time: 12m}}
  - {name: column-tree, kind: tree, style: {width: 3.3in}, steps: 4, base: {type: put, exercise: american}}
  - name: crowded-key
    kind: tree
    style: {width: 3.3in, words: {Exchange rate: The price of one unit of the foreign currency}}
    base: {steps: 4, asset: currency, spot: 0.61, strike: 0.61, vol: 12%, yield: 9%, exercise: american}
  - {name: column-ledger, kind: hedge, style: {width: 3.3in}, base: {type: put, yield: 3%, time: 4m}, panels: [ledger, spread], rebalances: [2, 4, 8], paths: 200, quantity: 1}
  - name: column-smile
    kind: smile
    style: {width: 3.3in}
    chain: ../../scenarios/smile/chain.csv
    base: {rate: 4%}
    expiries: [2027-01-15, 2027-12-17]
