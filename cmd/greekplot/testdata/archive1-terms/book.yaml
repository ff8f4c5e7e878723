version: 1
book:
  as_of: 2026-12-18
  positions: positions.csv
  market: market.csv
  curve: treasury.csv
  dividends: ACME.csv
  forwards: forwards.csv
  chains: chain.csv
  archive: nights
