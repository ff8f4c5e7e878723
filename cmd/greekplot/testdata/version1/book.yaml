# Format version 1, with every key of a book. Never edit this file or its data.
version: 1
title: Options risk
book:
  as_of: 2026-12-18
  currency: USD
  positions: [positions.csv]
  market: market.csv
  exercise: european
  columns: {quantity: Nominal}
  date_order: dmy
  decimal: point
  percent: [vol]
  skip_bad_rows: false
  levels: [75%]
  stress:
    spot: [-20%, -10%, 0%, 10%, 20%]
    vol: [-10%, 0%, 10%]
    named: [{name: Crash, spot: -20%, vol: 15%, rate: -50bp, elapsed: 1d}]
  limits:
    - {measure: cash_delta, max_abs: 2000000}
    - {measure: vega, per: underlying, min: -50000, max: 50000}
    - {measure: worst_stress, min: -1500000}
  previous: {as_of: 2026-12-17, positions: positions.csv, market: market.csv}
  history: closes.csv
figures:
  - name: ladder
    of: book
    base: {elapsed: 1d}
    x: {param: spot_shift, from: -10%, to: 10%, points: 3}
    series: {vol_shift: [0%, 5%]}
    measures: [pnl, cash_delta]
