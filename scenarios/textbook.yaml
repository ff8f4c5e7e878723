version: 1
title: Option values and Greeks
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%, yield: 0%}
figures:
  - name: vs-spot
    title: Sensitivity to the stock price
    caption: >
      Delta climbs from 0 to 1 for the call and from −1 to 0 for the put. The two share their gamma, which
      peaks below the strike, and their vega, which peaks close to it. Deep in the money the put’s theta is positive.
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
  - name: vs-vol
    title: Sensitivity to volatility
    caption: >
      Both values rise with volatility. With none, the stock is certain to end at its forward price of 105.13,
      so the call is worth 4.88 and the put nothing.
    x: {param: vol, from: 0%, to: 60%}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
  - name: vs-time
    title: Sensitivity to time to expiry
    caption: >
      As an at-the-money option nears expiry its value, vega and rho fall to 0 and its delta tends to ±½, while
      gamma and the size of theta grow without bound.
    x: {param: time, from: 0, to: 2y}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
  - name: second-order
    title: Second-order Greeks
    caption: Without a dividend yield, a call and a put have the same values of all six.
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures: [gamma, charm, vanna, veta, vomma, vera]
  - name: third-order
    title: Third-order Greeks
    caption: Speed, color and zomma are the changes in gamma with spot, time and volatility; ultima is that of vomma with volatility.
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures: [speed, color, zomma, ultima]
  - name: elasticities
    title: Elasticities
    caption: >
      The percentage change in value for a change of 1% in each parameter, here with a yield of {yield}. Each is
      largest in size for the option that is far out of the money. Those in spot and strike add up to 1.
    base: {yield: 2%}
    x: {param: spot, from: 50, to: 200}
    series: {type: [call, put]}
    measures: [elasticity_spot, elasticity_strike, elasticity_time, elasticity_vol, elasticity_rate, elasticity_yield]
  - name: index-option
    kind: table
    title: An option on a stock index
    caption: The call loses 0.22 a day, and gains 3.33 for each point of volatility.
    units: market
    base: {spot: 1200, strike: 1250, time: 6m, vol: 20%, rate: 5%, yield: 2%}
    series: {type: [call, put]}
    measures: [value, delta, gamma, theta, vega, rho]
