#!/usr/bin/python3
"""The American book job, done with QuantLib's QdFpAmericanEngine and its accurate scheme.

american.py OUT BOOK_DIR
Debian package: quantlib-python.

One engine serves every position, and only quotes change between prices. The engine gives no Greeks, so they are
differences, at the cost of six more prices. It draws no report.
"""
import csv
import datetime
import sys
from pathlib import Path

import QuantLib as ql

AS_OF = datetime.date(2026, 12, 18)
CELLS = [(s / 100, v / 100) for s in range(-25, 26, 5) for v in range(-9, 10, 3)]


def to_date(day):
    return ql.Date(day.day, day.month, day.year)


def contract(kind, strike, expiry):
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if kind == "call" else ql.Option.Put, strike)
    return ql.VanillaOption(payoff, ql.AmericanExercise(to_date(AS_OF), to_date(expiry)))


class Pricer:
    def __init__(self):
        today, days = to_date(AS_OF), ql.Actual365Fixed()
        ql.Settings.instance().evaluationDate = today
        self.spot, self.vol, self.rate, self.dividend = (ql.SimpleQuote(0.1) for _ in range(4))
        dividend, rate = (ql.YieldTermStructureHandle(ql.FlatForward(today, ql.QuoteHandle(quote), days))
                          for quote in (self.dividend, self.rate))
        vol = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), ql.QuoteHandle(self.vol), days))
        process = ql.BlackScholesMertonProcess(ql.QuoteHandle(self.spot), dividend, rate, vol)
        self.engine = ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.accurateScheme())

    def take(self, option, dividend):
        self.option = option
        self.dividend.setValue(dividend)
        option.setPricingEngine(self.engine)

    def value(self, spot, vol, rate):
        self.spot.setValue(spot)
        self.vol.setValue(vol)
        self.rate.setValue(rate)
        return self.option.NPV()

    def implied_vol(self, price, spot, rate):
        # VanillaOption.impliedVolatility would switch to a slower, coarser finite-difference engine.
        return ql.Brent().solve(lambda vol: self.value(spot, vol, rate) - price, 1e-8, 0.4, 0.05, 1.5)

    def greeks(self, spot, vol, rate):
        value, step, nudge = self.value(spot, vol, rate), spot / 1000, 1e-4
        up, down = self.value(spot + step, vol, rate), self.value(spot - step, vol, rate)
        delta, gamma = (up - down) / (2 * step), (up - 2 * value + down) / step**2
        theta = rate * value - (rate - self.dividend.value()) * spot * delta - (vol * spot)**2 * gamma / 2
        vega = (self.value(spot, vol + nudge, rate) - self.value(spot, vol - nudge, rate)) / (2 * nudge)
        rho = (self.value(spot, vol, rate + nudge) - self.value(spot, vol, rate - nudge)) / (2 * nudge)
        return value, delta, gamma, theta, vega, rho


def book(out, folder):
    with open(folder / "market.csv") as f:
        market = {row["underlying"]: [float(row[c]) for c in ("spot", "rate", "yield")] for row in csv.DictReader(f)}
    pricer, pnl = Pricer(), [0.0] * len(CELLS)
    terms = ["id", "underlying", "type", "strike", "expiry", "quantity", "multiplier"]
    with open(folder / "positions.csv") as source, open(out / "positions.csv", "w", newline="") as target:
        table = csv.writer(target)
        table.writerow(terms + ["vol", "value", "market_value", "cash_delta", "cash_gamma", "vega", "theta", "rho"])
        for row in csv.DictReader(source):
            spot, rate, dividend = market[row["underlying"]]
            n = float(row["quantity"]) * float(row["multiplier"])
            pricer.take(contract(row["type"], float(row["strike"]), datetime.date.fromisoformat(row["expiry"])), dividend)
            vol = pricer.implied_vol(float(row["price"]), spot, rate)
            value, delta, gamma, theta, vega, rho = pricer.greeks(spot, vol, rate)
            table.writerow([row[c] for c in terms] + [vol, value, n * value, n * delta * spot, n * gamma * spot**2 / 100,
                                                      n * vega / 100, n * theta / 365, n * rho / 100])
            for i, (spot_shift, vol_shift) in enumerate(CELLS):
                pnl[i] += n * (pricer.value(spot * (1 + spot_shift), vol + vol_shift, rate) - value)
    with open(out / "stress.csv", "w", newline="") as target:
        csv.writer(target).writerows([("spot_shift", "vol_shift", "pnl")] + [(*cell, x) for cell, x in zip(CELLS, pnl)])


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    book(Path(sys.argv[1]), Path(sys.argv[2]))
