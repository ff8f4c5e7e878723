version: 1
title: Option values and Greeks with a dividend yield
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%, yield: 8%}
figures:
  - name: vs-spot
    title: Sensitivity to the stock price, with a yield
    caption: >
      A yield of {yield} holds delta within $\pm e^{-q\tau}$, which is ±0.92. Deep in the money the call’s theta
      is now positive too.
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
  - name: vs-vol
    title: Sensitivity to volatility, with a yield
    caption: The yield exceeds the rate, so the forward price, 97.04, is below the strike and the put is worth more than the call.
    x: {param: vol, from: 0%, to: 60%}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
  - name: vs-time
    title: Sensitivity to time to expiry, with a yield
    caption: The put’s lead over the call grows with the time to expiry. Gamma and theta are still unbounded at expiry.
    x: {param: time, from: 0, to: 2y}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
