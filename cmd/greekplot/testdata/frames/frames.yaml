version: 1
base: {strike: 100, vol: 30%, rate: 5%}
style: {width: 3in, dpi: 72}
figures:
  - name: value
    x: {param: spot, from: 90, to: 110, points: 3}
    frames: {param: time, from: 1y, to: 0, step: 6m, unit: months, label: Left, fps: 2, pause: 1}
    measures: [value]
