version: 1
base: {strike: 90, time: 6m, vol: 25%, rate: 8%, yield: 4%}
book: {as_of: 2026-12-18, positions: positions.csv, market: market.csv}
figures:
  - {name: barrier, kind: table, base: {spot: 100, knock: down-and-out, barrier: 95, rebate: 3}, measures: [value]}
  - name: tree
    base: {type: put, exercise: american, spot: 50, strike: 50, time: 5m, vol: 40%, rate: 10%, yield: 0}
    x: {param: steps, from: 5, to: 6}
    series: [{}, {steps: none}]
    measures: [value]
  - {name: boundary, base: {type: put, exercise: american}, x: {param: time, values: [0, 1y]}, measures: [exercise_boundary]}
  - name: own-names
    x: {param: spot, values: [100, 110]}
    measures: [{name: barrier, expr: spot + 1}, {name: steps, expr: 2 * barrier}]
