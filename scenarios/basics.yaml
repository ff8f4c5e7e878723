version: 1
title: A first course in options
base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}

report:
  sections:
    - heading: Payoffs
      text: >
        A call is the right to buy at the strike $K$, and a put the right to sell. What the buyer receives at expiry the
        writer pays, and the payoff of several options is the sum of theirs.
      figure: [payoffs, spread]
    - heading: The price at expiry
      text: >
        An option is worth the discounted mean of its payoff, in a world where the stock is expected to grow at the
        interest rate. The logarithm of the final price is normal.
      figure: [paths, exercise-probability]
    - heading: The formula and its Greeks
      text: With a dividend yield $q$ and a time $\tau$ to expiry, a call is worth
      equation: >
        C = S e^{-q\tau} N(d_1) - K e^{-r\tau} N(d_2), \qquad
        d_{1,2} = \frac{\ln(S/K) + (r - q \pm \tfrac{1}{2}\sigma^2)\tau}{\sigma\sqrt{\tau}}.
    - table:
        title: The Greeks of European options
        columns: [Greek, Definition, Call, Put]
        rows:
          - [Delta, '$\partial V/\partial S$', '$e^{-q\tau} N(d_1)$', '$-e^{-q\tau} N(-d_1)$']
          - [Gamma, '$\partial^2 V/\partial S^2$', &gamma '$\frac{e^{-q\tau} \phi(d_1)}{S\sigma\sqrt{\tau}}$', *gamma]
          - [Vega, '$\partial V/\partial \sigma$', &vega '$S e^{-q\tau} \phi(d_1) \sqrt{\tau}$', *vega]
          - - Theta
            - '$\partial V/\partial t$'
            - '$-\frac{S\sigma e^{-q\tau} \phi(d_1)}{2\sqrt{\tau}} - rKe^{-r\tau} N(d_2) + qSe^{-q\tau} N(d_1)$'
            - '$-\frac{S\sigma e^{-q\tau} \phi(d_1)}{2\sqrt{\tau}} + rKe^{-r\tau} N(-d_2) - qSe^{-q\tau} N(-d_1)$'
          - [Rho, '$\partial V/\partial r$', '$K\tau e^{-r\tau} N(d_2)$', '$-K\tau e^{-r\tau} N(-d_2)$']
        caption: '$N$ is the standard normal distribution function, and $\phi$ its density.'
    - table:
        title: The signs of the Greeks
        columns: [Position, Delta, Gamma, Vega, Theta, Rho]
        rows:
          - [Long call, $+$, $+$, $+$, Mostly $-$, $+$]
          - [Short call, $-$, $-$, $-$, Mostly $+$, $-$]
          - [Long put, $-$, $+$, $+$, Mostly $-$, $-$]
          - [Short put, $+$, $-$, $-$, Mostly $+$, $+$]
        caption: Theta can change sign deep in the money, for a put if the rate is positive and for a call if the yield is.
    - heading: Early exercise
      text: >
        In a binomial tree the price moves up by a factor $u$ with probability $p$, or else down by $d = 1/u$. Working back
        from expiry, an American option is worth the greater of what it pays at once and the discounted mean of its next two values.
      figure: tree
    - heading: Hedging
      text: >
        The writer of a call holds delta shares for each option, and borrows to buy them. Shares are bought after a rise and
        sold after a fall, and the cost of that comes close to the premium.
      figure: [hedge, ledger]

figures:
  - name: payoffs
    title: The four positions at expiry
    caption: A short position is the mirror image of the long one.
    style: {width: 7.5in, height: 5in}
    x: {param: spot, from: 50, to: 150, ticks: [50, {at: 100, label: $K$}, 150], label: 'Stock price at expiry, $S_T$'}
    series:
      - {panel: Long call}
      - {panel: Short call, quantity: -1, color: '#d55e00'}
      - {panel: Long put, type: put}
      - {panel: Short put, type: put, quantity: -1, color: '#d55e00'}
    measures: [{name: payoff_now, ticks: [-50, 0, 50]}]
    annotations: [{fill: [50, 150]}]

  - name: spread
    title: A bull spread and its legs
    caption: The short call pays for part of the long one, and takes away all gains above its strike.
    base: {time: 3m, elapsed: 3m}
    legs: [{strike: 95}, {strike: 110, quantity: -1}]
    show_legs: true
    x: {param: spot, from: 80, to: 125}
    measures: [pnl]

  - name: paths
    kind: paths
    title: Sample paths of the stock price
    caption: At each date, half of all paths lie in the darker band and nine in ten within the lighter one.
    base: {strike: 130}
    paths: 12
    seed: 4

  - name: exercise-probability
    title: '$N(d_2)$ is the probability of exercise'
    caption: The call is exercised if the stock ends above the strike, which has a risk-neutral probability of 0.507.
    x: {param: strike, from: 20, to: 220, label: 'Stock price at expiry, $S_T$', ticks: [50, {at: 100, label: $K = 100$}, 150, 200]}
    measures: [density]
    guides: false
    annotations: [{fill: [100, 220], label: $N(d_2)$}]

  - name: tree
    kind: tree
    title: An American put in five steps
    caption: The put is worth 4.49. At the shaded nodes it pays more at once than it is worth if kept.
    base: {type: put, exercise: american, spot: 50, strike: 50, time: 5m, vol: 40%, rate: 10%, steps: 5}

  - &weekly
    name: hedge
    kind: hedge
    title: A call hedged once a week
    caption: The shares, less the loan that buys them, stay close to the value of the call.
    base: {spot: 49, strike: 50, time: 20w, vol: 20%}
    panels: [path, replication]
    rebalances: [20]
    drift: 13%
    seed: 5

  - <<: *weekly
    name: ledger
    title: The ledger of that hedge
    caption: Each week’s interest joins the next week’s cumulative cost.
    panels: [ledger]
    quantity: 100000
