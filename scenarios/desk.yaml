version: 1
title: Equity derivatives desk (invented data)
book:
  as_of: 2026-12-18
  currency: USD
  positions: desk/positions.csv
  market: desk/market.csv
  stress:
    spot: [-20%, -15%, -10%, -5%, 0%, 5%, 10%, 15%, 20%]
    vol: [-5%, -2.5%, 0%, 5%, 10%]
    named:
      - {name: Crash, spot: -30%, vol: 20%, rate: -50bp, elapsed: 1d}
      - {name: Sell-off, spot: -8%, vol: 6%, elapsed: 1d}
      - {name: Relief rally, spot: 6%, vol: -3%, rate: 25bp, elapsed: 1d}
      - {name: Quiet week, vol: -1%, elapsed: 7d}
  limits:
    - {measure: cash_delta, max_abs: 3000000}
    - {measure: cash_gamma, min: -8000000}
    - {measure: vega, max_abs: 350000}
    - {measure: vega, per: underlying, min: -175000, max: 175000}
    - {measure: worst_stress, min: -12500000}
    - {measure: worst_stress, per: book, min: -10000000}
  previous:
    as_of: 2026-12-17
    positions: desk/previous/positions.csv
    market: desk/previous/market.csv
  history: desk/closes.csv
figures:
  - name: pnl-map
    kind: contour
    of: book
    title: Profit and loss over spot and volatility
    caption: Every spot and every vol moves together, and each position is revalued in full.
    style: {width: 7in, height: 4in}
    x: {param: spot_shift, from: -15%, to: 15%, points: 61}
    y: {param: vol_shift, from: -5%, to: 10%, points: 16}
    measures: [pnl]
  - name: decay
    of: book
    title: The book as time passes
    caption: Vols and rates stay as they are.
    x: {param: spot_shift, from: -10%, to: 10%, points: 81}
    series: {elapsed: [0d, 2w]}
    measures: [pnl, vega]
