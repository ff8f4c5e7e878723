version: 1
title: The volatility smile
base: {chain: smile/chain.csv, rate: 4%}
figures:
  - name: smile
    title: Quotes and the fitted smile
    caption: Each expiry's forward comes from put–call parity, and its curve from the quotes that are out of the money.
    kind: smile

  - name: term-structure
    title: The term structure of volatility
    caption: Low strikes are dear at short expiries, and the three draw together as the smile flattens.
    x: {param: time, from: 4w, to: 2y}
    series: {strike: [85, 100, 115]}
    measures: [implied_vol]

  - name: surface
    title: The volatility surface
    caption: Between expiries, total variance is interpolated at equal log-moneyness.
    kind: surface
    x: {param: strike, from: 70, to: 130}
    y: {param: time, from: 4w, to: 2y}
    view: {azimuth: 125}
    measures: [implied_vol]

  - name: density
    title: The density that the prices imply
    caption: The skew moves the peak above the forward, and leaves a long tail of low prices.
    x: {param: strike, from: 30, to: 170, label: Stock price at expiry}
    series: {time: [3m, 6m, 1y]}
    measures: [density]
