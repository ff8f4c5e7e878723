version: 1
title: Equity derivatives desk (invented data)
book:
  as_of: 2026-12-18
  currency: USD
  positions: desk/positions.csv
  market: desk/market.csv
  curve: desk/curve.csv
  dividends: desk/dividends.csv
  forwards: desk/forwards.csv
  chains: [desk/chain.csv]
  history: desk/closes.csv
  vol_history: desk/vols.csv
  previous:
    as_of: 2026-12-17
    positions: desk/previous/positions.csv
    market: desk/previous/market.csv
    forwards: desk/previous/forwards.csv
    chains: [desk/previous/chain.csv]
  stress:
    spot: [-15%, -10%, -5%, -2.5%, 0%, 2.5%, 5%, 10%, 15%]
    vol: [-4%, -2%, 0%, 5%, 10%]
    vol_tenor: 30d
    named:
      - {name: Crash, spot: -25%, vol: 25%, skew: 2%, rate: -50bp, elapsed: 1d, underlyings: {ATLV: {spot: 120%, vol: 60%, skew: 0%}}}
      - {name: Sell-off, spot: -7%, vol: 8%, skew: 1%, elapsed: 1d}
      - {name: Relief rally, spot: 5%, vol: -3%, rate: 25bp, elapsed: 1d}
      - {name: Bid for CYNDR, underlyings: {CYNDR: {spot: 35%, vol: -15%}}}
      - {name: Quiet week, vol: -1%, elapsed: 7d}
  limits:
    - {measure: beta_delta, max_abs: 5000000}
    - {measure: weighted_vega, max_abs: 120000}
    - {measure: vega, underlying: ATLX, min: -150000}
    - {measure: worst_stress, per: book, min: -6000000}
    - {measure: worst_by_underlying, min: -6000000}
    - {measure: var, level: 99%, max: 400000}
figures:
  - name: pnl-map
    kind: contour
    of: book
    title: Profit and loss over spot and volatility
    caption: Each spot moves by its beta, and each vol by its time to expiry. Every position is revalued in full.
    style: {width: 7in, height: 4in}
    x: {param: spot_shift, from: -15%, to: 15%, points: 61}
    y: {param: vol_shift, from: -4%, to: 10%, points: 15}
    measures: [pnl]
  - name: decay
    of: book
    title: The book as time passes
    caption: Vols and rates stay as they are.
    x: {param: spot_shift, from: -10%, to: 10%, points: 81}
    series: {elapsed: [0d, 2w]}
    measures: [pnl, vega]
