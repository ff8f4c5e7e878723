# Render with --format gif for slides, or --format html for a page with a slider.
version: 1
title: As expiry nears
base: {strike: 100, vol: 30%, rate: 5%}
style: {theme: [light, dark]}
figures:
  - name: gamma
    title: Gamma sharpens as expiry nears
    caption: >-
      As the time to expiry falls from {time}, gamma gathers at the strike. At expiry it is infinite there,
      and zero everywhere else.
    x: {param: spot, from: 50, to: 150}
    frames: {param: time, from: 1y, to: 0, points: 41}
    measures: [gamma]
