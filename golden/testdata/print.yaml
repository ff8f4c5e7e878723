# What EPS and TeX must work round: opacity, images, weight, length and TeX's special characters.
version: 1
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}
style: {dpi: 100}
figures:
  - name: band
    kind: heatmap
    title: '\input{{x}} 100% & #1'
    style: {width: 4in, height: 2.8in}
    x: &spot {param: spot, from: 50, to: 150}
    y: &time {param: time, from: 0.05, to: 1}
    measures: [{name: holed, expr: gamma + 0 * sqrt(130 - spot)}]
    annotations: [{band: [90, 110], label: Near the money}]
  - name: tints
    title: Цена опциона
    x: *spot
    measures: [pnl]
    annotations: [{band: [60, 140]}, {band: [70, 130]}, {band: [80, 120]}, {band: [90, 110]}, {band: [95, 105]}]
  - {name: heavy, kind: surface, x: *spot, y: *time, measures: [value, delta, gamma, vega]}
  - {name: long, kind: table, title: Цена, x: {param: spot, from: 50, to: 150, points: 101}, measures: [value, delta]}
