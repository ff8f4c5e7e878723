version: 1
title: Volatility desk (invented data)
book:
  currency: USD
  exercise: european
  as_of: 2026-12-18
  positions: nightly/positions.csv
  market: nightly/market.csv
  history: nightly/closes.csv
  archive: nightly/nights
  stress:
    spot: [-15%, -10%, -5%, 0%, 5%, 10%, 15%]
    vol: [-5%, 0%, 10%]
  limits:
    - {measure: cash_delta, max_abs: 2500000}
    - {measure: vega, per: underlying, max_abs: 30000}
    - {measure: worst_stress, min: -1500000}
