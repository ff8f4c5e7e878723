# yaml-language-server: $schema=greekplot.schema.json
#
# greekplot render textbook.yaml   writes the figures and report.pdf into out/textbook
# greekplot serve textbook.yaml    redraws them in a browser each time you save
# greekplot measures               lists what a figure can show
version: 1
title: Option values and Greeks

# Every figure starts from this option. Times may be 1y, 6m, 2w or 30d.
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%, yield: 0%}
units: raw               # or market: per day and per point
style: {theme: textbook} # or print, latex, light, dark; also width, height and dpi

# To print: style: {theme: print, width: 4.5in}, and render with --format pdf.
# For a docs site: style: {theme: [light, dark]}, and render with --check in CI.

figures:
  # Each measure is a panel, and each series a curve.
  - name: vs-spot
    title: Sensitivity to the stock price
    caption: A call and a put struck at {strike}, with a volatility of {vol}.
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]

  - name: toward-expiry
    title: 'A call as $\tau \to 0$' # mathematics goes between dollar signs, in single quotes
    x: {param: spot, from: 60, to: 140}
    series: {time: [1y, 3m, 0]}
    measures: [value, delta]

  - name: gamma-map
    kind: heatmap # or contour, surface, table
    title: Gamma over spot and time
    base: {vol: 20%} # overrides the base above
    x: {param: spot, from: 70, to: 130}
    y: {param: time, from: 1m, to: 1y}
    measures: [gamma]
