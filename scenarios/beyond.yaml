# Beyond the formula: lattices, early exercise and barriers.
version: 1
title: Trees, early exercise and barriers
base: {strike: 100, time: 1y, vol: 30%, rate: 5%}
figures:
  - name: convergence
    title: A binomial tree converges on the exact value
    base: {type: put, exercise: american, spot: 50, strike: 50, time: 5m, vol: 40%, rate: 10%}
    x: {param: steps, from: 2, to: 50}
    series: [{label: Tree}, {label: Exact, steps: none}]
    measures: [value]

  - name: exercise-boundary
    title: A put is exercised below its boundary
    base: {type: put, exercise: american, rate: 10%}
    x: {param: time, from: 1y, to: 0}
    series: {vol: [20%, 30%, 40%]}
    measures: [exercise_boundary]

  - name: exercise-boundary-dividends
    title: A put is not exercised just before a dividend
    base: {type: put, exercise: american, rate: 10%}
    x: {param: elapsed, from: 0, to: 12m}
    series:
      - {dividends: []}
      - {dividends: [{time: 4m, amount: 1}, {time: 10m, amount: 1}]}
    measures: [exercise_boundary]

  - name: down-and-out
    title: A down-and-out call near its barrier
    base: {barrier: 90, time: 6m}
    x: {param: spot, from: 80, to: 120}
    series: {knock: [down-and-out, none]}
    measures: [value, delta, gamma]
