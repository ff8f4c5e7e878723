version: 1
title: The Black–Scholes–Merton model in pictures
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}

report:
  sections:
    - heading: Value
      text: >
        A European call pays $\max(S_T - K, 0)$ at expiry. Before then it is worth
        $S e^{-q\tau} N(d_1) - K e^{-r\tau} N(d_2)$, the discounted expectation of that payoff under the risk-neutral law.
        Whatever it is worth beyond a certain payoff comes from the width of that law, $\sigma\sqrt{\tau}$, and
        vanishes with either factor.
      figure: [toward-expiry, toward-certainty, tangent, rule-of-thumb]
    - heading: Parity and replication
      text: >
        A call less a put is a forward contract, whatever the model. The model adds that a single option can be made
        from stock and a loan, if the holding is adjusted as the price moves. The value of that portfolio obeys
        the Black–Scholes equation:
      equation: \frac{\partial V}{\partial t} + rS\frac{\partial V}{\partial S} + \frac{1}{2}\sigma^2 S^2 \frac{\partial^2 V}{\partial S^2} - rV = 0.
      figure: [parity, synthetic-forward, replication, equation, put-theta, hedge]
    - heading: Digitals and probabilities
      text: >
        A digital pays 1 if it ends in the money, and an asset digital pays the stock. A call is an asset digital less
        $K$ digitals, which is where the two terms of its formula come from.
      figure: [digitals, digital-parity, probabilities, density]
    - heading: Other underlyings and payoffs
      text: >
        The same argument prices options on anything with a known cost of carry, and any payoff that depends only on the
        final price. Where prices can fall below zero, Bachelier’s arithmetic Brownian motion takes the place of the
        lognormal law.
      figure: [currency, future, cash-dividends, power, two-models, negative-price, early-exercise]
    - heading: Greeks over spot and time
      text: As expiry nears, these Greeks gather around the strike, where gamma and charm grow.
      table:
        title: The Greeks of a call on a stock without dividends
        columns: [Greek, Definition, Formula]
        rows:
          - [Delta, '$\frac{\partial V}{\partial S}$', '$N(d_1)$']
          - [Gamma, '$\frac{\partial^2 V}{\partial S^2}$', '$\frac{N''(d_1)}{S\sigma\sqrt{\tau}}$']
          - [Theta, '$\frac{\partial V}{\partial t}$', '$-\frac{S\sigma N''(d_1)}{2\sqrt{\tau}} - rKe^{-r\tau} N(d_2)$']
      figure: [maps, contours, surfaces]

figures:
  - name: toward-expiry
    title: 'Value converges on the payoff as $\tau \to 0$'
    caption: With less time left, each curve lies closer to the kinked payoff.
    x: {param: spot, from: 60, to: 140}
    series: {time: [1y, 6m, 1m, 0]}
    measures: [value]

  - name: toward-certainty
    title: 'Value converges on the discounted forward payoff as $\sigma \to 0$'
    caption: 'With no volatility the call is worth $\max(S - Ke^{-r\tau}, 0)$, whose kink is at 95.12, not at the strike.'
    x: {param: spot, from: 60, to: 140}
    series: {vol: [40%, 25%, 10%, 0%]}
    measures: [value]
    annotations: [{vline: 95.1229, label: '$Ke^{-r\tau}$'}]

  - name: tangent
    title: Delta is the slope of the value
    caption: At the money the call is worth 14.23 and gains 0.62 for each 1.00 that the stock gains. The curve stays above its tangent.
    x: {param: spot, from: 50, to: 150}
    measures:
      - {name: value, panel: Value}
      - {name: payoff_now, panel: Value}
    annotations: [{tangent: 100, label: 'Slope $\Delta = 0.62$'}]

  - name: rule-of-thumb
    title: 'The $0.4\,S\sigma\sqrt{\tau}$ rule'
    caption: 'For an option struck at the forward the rule overstates the value, by less than 1% while $\sigma\sqrt{\tau}$ is below 0.48.'
    base: {rate: 0%}
    x: {param: vol, from: 0%, to: 200%}
    measures:
      - {name: value, label: Exact, panel: Value}
      - {name: atm_approx, label: Rule, panel: Value}
      - {name: excess, expr: 100 * (atm_approx / value - 1), label: Error of the rule, unit: '% of the exact value'}

  - name: parity
    title: Put–call parity
    caption: 'The two cross where the stock is worth the discounted strike. Each exceeds its payoff on the forward by the same amount.'
    x: {param: spot, from: 50, to: 150}
    series: {type: [call, put]}
    measures:
      - value
      - name: optionality
        expr: value - max(sign(delta) * (spot - strike * exp(-rate * time)), 0)
        label: Value above the forward’s payoff
        unit: price units
    annotations: [{point: 95.1229, measure: value, label: '$Ke^{-r\tau}$'}]

  - name: synthetic-forward
    title: A call less a put is a forward
    caption: Volatility drops out, and delta is 1 at every price.
    legs: [{type: call}, {type: put, quantity: -1}]
    x: {param: spot, from: 50, to: 150}
    measures:
      - {name: value, label: '$C - P$', panel: Value, unit: price units}
      - {name: forward_contract, expr: spot - strike * exp(-rate * time), label: '$S - Ke^{-r\tau}$', panel: Value}
      - delta

  - name: replication
    title: The portfolio that replicates an option
    caption: 'Holding $\Delta$ shares and owing $S\Delta - V$ matches the option. A put is a short sale with the proceeds, and more, lent out.'
    x: {param: spot, from: 0, to: 200}
    series: {type: [call, put]}
    measures:
      - {name: delta, label: 'Shares held, $\Delta$', unit: shares}
      - borrowing

  - name: equation
    title: The terms of the Black–Scholes equation
    caption: What the call gains from convexity and from the stock’s growth, it loses to time and to the cost of financing. The sum is zero at every price.
    style: {width: 6.5in, height: 4.8in}
    x: {param: spot, from: 40, to: 180}
    measures:
      - {name: theta, label: '$\Theta$', panel: Terms, unit: per year}
      - {name: growth, expr: rate * spot * delta, label: '$rS\Delta$', panel: Terms}
      - {name: convexity, expr: vol^2 * spot^2 * gamma / 2, label: '$\frac{1}{2}\sigma^2S^2\Gamma$', panel: Terms}
      - {name: financing, expr: -rate * value, label: '$-rV$', panel: Terms}
      - {name: pde_residual, label: Sum, panel: Terms}

  - name: put-theta
    title: A put deep in the money gains as time passes
    caption: Its holder must wait for the strike, so it is worth less than its payoff, and rises toward that as expiry nears.
    base: {type: put}
    x: {param: spot, from: 40, to: 140}
    measures:
      - {name: value, panel: Value}
      - {name: payoff_now, panel: Value}
      - theta
    annotations: [{band: [40, 76.37], measure: theta, label: '$\Theta > 0$'}]

  - name: hedge
    kind: hedge
    title: The hedging error shrinks with more rebalancing
    caption: Four times as many trades roughly halve the spread of the error, although the stock drifts at 12% and not at the rate.
    seed: 7
    paths: 4000
    drift: 12%
    rebalances: [13, 52, 208]

  - name: digitals
    title: A digital call and its Greeks
    caption: Toward expiry the value becomes a step and delta a spike. Gamma and vega change sign near the strike.
    base: {payoff: digital}
    x: {param: spot, from: 50, to: 150}
    series: {time: [1y, 3m, 2w]}
    measures: [value, delta, gamma, vega]

  - name: digital-parity
    title: Parity for digitals
    caption: 'A digital call and put together always pay 1, so they are worth $e^{-r\tau}$: 0.95 with a year left, and 1 at expiry.'
    base: {payoff: digital}
    x: {param: spot, from: 40, to: 200}
    series: {time: [1y, 0], type: [call, put]}
    measures: [value]
    annotations: [{hline: 0.951229, label: '$e^{-r\tau}$'}]

  - name: probabilities
    title: '$N(d_1)$ beside $N(d_2)$'
    caption: '$N(d_2)$ is the risk-neutral probability that the call is exercised. $N(d_1)$, its delta, is larger at every price.'
    x: {param: spot, from: 30, to: 220}
    measures:
      - {name: n1, expr: N(d1), label: '$N(d_1)$', panel: Delta and the probability of exercise, unit: probability}
      - {name: n2, expr: N(d2), label: '$N(d_2)$', panel: Delta and the probability of exercise}

  - name: density
    title: The risk-neutral density, from prices across strikes
    caption: Differentiating the call’s value in the strike once gives the probability of exercise, and twice the density of the final price.
    x: {param: strike, from: 20, to: 220}
    series: {time: [3m, 1y, 3y]}
    measures:
      - {name: exceeds, expr: -exp(rate * time) * dual_delta, label: '$-e^{r\tau}\,\partial V/\partial K$', unit: 'probability that $S_T > K$'}
      - {name: density, label: '$e^{r\tau}\,\partial^2V/\partial K^2$'}

  - name: currency
    title: A call on a currency
    caption: The foreign rate acts as a yield. The higher it is, the lower the forward rate and the cheaper the call.
    base: {asset: currency, spot: 1.1, strike: 1.1, vol: 10%, rate: 4%}
    x: {param: spot, from: 0.9, to: 1.3}
    series: {yield: [0%, 4%, 8%]}
    measures: [value, delta]

  - name: future
    title: A call on a future and on a stock
    caption: 'A futures price has no carry, so a higher rate only discounts the payoff: rho is $-\tau V$.'
    x: {param: spot, from: 50, to: 150, label: Stock or futures price}
    series: {asset: [stock, future]}
    measures: [value, rho]

  - name: cash-dividends
    title: A stock with cash dividends
    caption: Each time the expiry passes a dividend of 3, the call falls and the put rises.
    base:
      dividends: [{time: 3m, amount: 3}, {time: 9m, amount: 3}]
    x: {param: time, from: 0, to: 1y}
    series: {type: [call, put]}
    measures: [value]

  - name: power
    title: A power payoff
    caption: The payoff grows with the square of the price, so delta keeps rising where a call’s would level off at 1.
    base:
      strike: 10000
      payoff: {expr: "max(S^2 - strike, 0)", label: '$\max(S^2 - K, 0)$'}
    x: {param: spot, from: 50, to: 150}
    series: {time: [1y, 3m, 0]}
    measures: [value, delta]

  - name: two-models
    title: Lognormal against arithmetic Brownian motion
    caption: At a price of 1 the two have the same volatility. The lognormal law has more weight at very high prices, and none at zero or below.
    base: {asset: future, spot: 1, vol: 0.3, time: 2y}
    x: {param: strike, from: 0, to: 2.5}
    series: {model: [bsm, bachelier]}
    measures: [density, {name: value, scale: log, range: [0.0001, 2]}]

  - name: negative-price
    title: Options on a future that can fall below zero
    caption: Under arithmetic Brownian motion nothing happens at a price of zero, and the put can be worth more than its strike.
    base: {asset: future, model: bachelier, spot: 10, strike: 10, vol: 25, time: 6m}
    x: {param: spot, from: -40, to: 60}
    series: {type: [call, put]}
    measures: [value, delta]
    annotations: [{band: [-40, 0], label: Negative prices}]

  - name: early-exercise
    title: The early-exercise premium of a put
    caption: An American put is worth more than a European one. Where it should be exercised at once, the premium is all that waiting would cost.
    legs:
      - {type: put, exercise: american}
      - {type: put, exercise: european, quantity: -1}
    x: {param: spot, from: 40, to: 160}
    series: {time: [2y, 1y, 3m]}
    measures: [{name: value, label: American less European}]

  - name: maps
    kind: heatmap
    title: Gamma, vanna and charm as heat maps
    caption: Gamma is positive everywhere. Vanna and charm change sign near the strike.
    style: &upright {width: 6in, height: 9in}
    x: &spot {param: spot, from: 70, to: 130}
    y: &time {param: time, from: 1m, to: 1y}
    measures: [gamma, vanna, charm]

  - name: contours
    kind: contour
    title: Gamma, vanna and charm as contours
    caption: The same fields as lines of equal value. Negative ones are dashed.
    style: *upright
    x: *spot
    y: *time
    measures: [gamma, vanna, charm]

  - name: surfaces
    kind: surface
    title: Gamma, vanna and charm as surfaces
    caption: Seen from the long maturities, gamma rises to a peak near the strike, and vanna and charm to a crest beside a trough.
    style: {width: 6in, height: 10in}
    view: {azimuth: 205, elevation: 32}
    x: *spot
    y: *time
    measures: [gamma, vanna, charm]
