# yaml-language-server: $schema=greekplot.schema.json
#
# greekplot render risk.yaml --set book.as_of=2026-12-18
# writes report.pdf, positions.csv, stress.csv and summary.json into out/risk,
# and exits with 3 if the report needs attention, as for a breached limit or stale data.
version: 1
title: Options risk (invented data)

book:
  as_of: 2026-12-18
  currency: USD
  positions: positions.csv # CSV, XLSX or a broker's export; one file or a list
  market: market.csv       # a row for each underlying
  exercise: american       # for rows that do not say

  stress:
    spot: [-20%, -10%, -5%, 0%, 5%, 10%, 20%] # relative, times each beta
    vol: [-5%, 0%, 10%]                       # added to each vol
    vol_tenor: 30d                            # in full at 30 days, more before and less after
    named:
      - {name: Crash, spot: -20%, vol: 15%, skew: 2%, rate: -50bp, elapsed: 1d}
      - {name: Bid for BOLT, underlyings: {BOLT: {spot: 35%, vol: -15%}}}

  limits:
    - {measure: cash_delta, max_abs: 150000}
    - {measure: vega, per: underlying, min: -2000}
    - {measure: worst_stress, min: -60000}
    - {measure: worst_by_underlying, min: -60000} # each name's own worst cell, added up
    # - {measure: var, level: 99%, max: 10000}    # needs a history

  # archive: nights       # keeps each night, and explains the P&L since the one before
  # history: closes.csv   # for value at risk: a date column, then closes for each underlying
  # vol_history: vols.csv # likewise, of at-the-money vols
