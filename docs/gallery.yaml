version: 1
title: Gallery
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}
style: {theme: [light, dark]}
index: {source: true}
report:
  sections:
    - >
      greekplot writes this page from docs/gallery.yaml. Under each figure is all of its YAML; the file adds a base with a spot of
      {spot}, a strike of {strike}, {time} to expiry, a volatility of {vol} and a rate of {rate}, and asks for the light and dark themes.
figures:
  - name: greeks
    title: A call and a put
    caption: Each measure is a panel and each series a curve. Curves that coincide are drawn once.
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures: [value, delta, gamma]

  - name: expiry
    title: 'A digital as $\tau \to 0$'
    caption: An ordered series takes a ramp. A jump is left open, and a spike leaves the frame.
    base: {payoff: digital}
    x: {param: spot, from: 70, to: 130}
    series: {time: [1y, 2m, 1d, 0]}
    measures: [value, delta]

  - name: condor
    title: Iron condor
    caption: Legs make a strategy, and elapsed lets time pass.
    base: {time: 3m}
    legs:
      - {type: put, strike: 80}
      - {type: put, strike: 90, quantity: -1}
      - {type: call, strike: 110, quantity: -1}
      - {type: call, strike: 120}
    x: {param: spot, from: 70, to: 130}
    series: {elapsed: [0d, 2m, 3m]}
    measures: [pnl]

  - name: expression
    title: Theta pays for gamma
    caption: Measures can be expressions, share a panel and carry annotations.
    base: {rate: 0%}
    x: {param: spot, from: 40, to: 200}
    measures:
      - name: convexity
        expr: vol^2 * spot^2 * gamma / 2
        label: '$\frac{1}{2}\sigma^2 S^2 \Gamma$'
        panel: With no interest
      - {name: theta, panel: With no interest, unit: per year, color: teal, dash: long-dash}
    annotations:
      - {point: 100, measure: theta, label: At the money}

  - name: named
    title: Curves one by one
    caption: A list names and styles each curve. Ticks, fills, text and tangents go where they are put.
    x: {param: spot, from: 50, to: 150, ticks: [50, {at: 100, label: '$K$'}, 150]}
    series:
      - {label: Long, color: '#d1495b', width: 2pt}
      - {label: Short, quantity: -1, color: steelblue, dash: dotted}
    measures: [{name: value, label: "", unit: Value, ticks: [-50, 0, 50]}]
    guides: false
    annotations:
      - {fill: [50, 115], series: Short, label: Owed}
      - {tangent: 100, from: 80, to: 130, color: gray}
      - {text: 'The slope is $\Delta$', at: [72, 35], arrow: 100}

  - name: butterfly
    title: A butterfly and its legs
    caption: Legs lie under their total, and the axis shows an expression.
    style: {legend: below}
    base: {time: 3m, elapsed: 3m}
    legs: [{strike: 90}, {strike: 100, quantity: -2}, {strike: 110}]
    show_legs: true
    x: {param: spot, from: 80, to: 120, show: spot / 100, label: 'Moneyness, $S/100$'}
    measures: [{name: pnl, extremes: true, range: [-15, 15]}]

  - name: straddle-and-strangle
    title: A straddle and a strangle
    caption: Each curve can be a strategy of its own.
    base: {time: 3m, elapsed: 3m}
    x: {param: spot, from: 70, to: 130}
    series:
      - {label: Straddle, legs: [{type: call}, {type: put}]}
      - {label: Strangle, legs: [{type: call, strike: 110}, {type: put, strike: 90}]}
    measures: [pnl]

  - name: quotes
    title: The model against quotes
    caption: Data from a file is drawn as points with bars, or as a line. These quotes are invented.
    style: {legend: top-right, grid: true}
    base: {time: 3m}
    x: {param: strike, from: 75, to: 125}
    measures: [value]
    data:
      - {file: quotes.csv, low: bid, high: ask, label: Bid and ask}
      - {file: quotes.csv, y: last, as: line, label: Last trade}

  - name: german
    title: For a German book
    caption: A bare figure with lettered panels, its own colours and words, and an axis in weeks.
    style:
      bare: true
      panel_letters: true
      palette: ['#2a9d8f', '#bc5090']
      decimal: comma
      words: {Call: Kaufoption, Put: Verkaufsoption, Value: Wert, Time to expiry: Restlaufzeit, weeks: Wochen}
    x: {param: time, from: 1y, to: 1w, unit: weeks}
    series: {type: [call, put]}
    measures:
      - value
      - {name: daily, expr: theta / 365, hidden: true}
      - {name: weekly, expr: 7 * daily, label: Theta je Woche}

  - name: vanna
    kind: heatmap
    title: Vanna over spot and time
    caption: A field of both signs takes two hues that meet at zero.
    x: {param: spot, from: 70, to: 130}
    y: {param: time, from: 1w, to: 1y}
    measures: [vanna]

  - name: exercise
    kind: contour
    title: The time value of an American put
    caption: Where it is in the money and has none left, the put should be exercised.
    base: {type: put, exercise: american}
    x: {param: spot, from: 60, to: 140, points: 81}
    y: {param: time, from: 0, to: 1y, points: 61}
    measures: [{name: time_value, levels: [0.25, 1, 2, 4, 6, 8]}]

  - name: gamma
    kind: surface
    title: Gamma over spot and time
    caption: The view can be turned and tilted.
    view: {azimuth: 215, elevation: 25}
    x: {param: spot, from: 70, to: 130}
    y: {param: time, from: 1m, to: 1y}
    measures: [gamma]

  - name: latex
    title: 'The value $e^{-r\tau}\,\mathbb{E}^{\mathbb{Q}}\left[(S_T - K)^+\right]$'
    caption: The latex theme matches a page of LaTeX.
    style: {theme: latex}
    x: {param: spot, from: 50, to: 150}
    series: {vol: [15%, 45%]}
    measures: [value]

  - name: ladder
    kind: table
    title: A ladder of strikes
    caption: Market units are per day and per point.
    units: market
    x: {param: strike, from: 80, to: 120, step: 10}
    measures: [value, delta, gamma, theta, vega]

  - name: frames
    title: Gamma sharpens as expiry nears
    caption: A still format shows the first frame, on the axes of them all. With --format gif or html it moves.
    x: {param: spot, from: 50, to: 150}
    frames: {param: time, from: 1y, to: 0}
    measures: [gamma]

  - name: hedge
    kind: hedge
    title: Delta hedging
    seed: 3
    rebalances: [12, 52, 252]

  - name: ledger
    kind: hedge
    title: A hedge and its ledger
    caption: Any of a hedge's panels can stand alone.
    base: {time: 8w}
    panels: [path, replication, ledger]
    rebalances: [8]
    quantity: 10000

  - name: paths
    kind: paths
    title: Paths toward a barrier
    caption: Of many paths some are drawn, and all count in the histogram.
    base: {barrier: 75}
    paths: 5000
    drift: 15%

  - name: tree
    kind: tree
    title: An American put
    base: {type: put, exercise: american, time: 8m}
    steps: 4

  - name: smile
    title: Quotes and the fitted smile
    caption: A chain is read as it was downloaded.
    kind: smile
    chain: ../scenarios/smile/chain.csv
    base: {rate: 4%}
    expiries: [2027-01-15, 2027-12-17]

  - name: convergence
    title: A tree converges on the exact value
    base: {type: put, exercise: american}
    x: {param: steps, from: 2, to: 50}
    series: [{label: Tree}, {label: Exact, steps: none}]
    measures: [value]

  - name: boundary
    title: The exercise boundary of a put
    caption: There is a gap before each dividend, when exercise is never right.
    base: {type: put, exercise: american, rate: 10%}
    x: {param: elapsed, from: 0, to: 12m}
    series:
      - {dividends: []}
      - {dividends: [{time: 4m, amount: 1}, {time: 10m, amount: 1}]}
    measures: [exercise_boundary]

  - name: barrier
    title: A down-and-out call near its barrier
    base: {barrier: 90, time: 6m}
    x: {param: spot, from: 80, to: 120}
    series: {knock: [down-and-out, none]}
    measures: [value, delta, gamma]
