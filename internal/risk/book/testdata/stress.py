"""Prints the QuantLib references of stress_test.go, and writes straddle/*.csv."""
import datetime, math, os, random
import QuantLib as ql

today = ql.Date(18, 12, 2026)
ql.Settings.instance().evaluationDate = today

def price(kind, spot, strike, days, vol, american=False, greek="NPV"):
    flat = lambda r: ql.YieldTermStructureHandle(ql.FlatForward(today, r, ql.Actual365Fixed()))
    process = ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(spot)), flat(0), flat(0.04),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), vol, ql.Actual365Fixed())))
    exercise = ql.AmericanExercise(today, today + days) if american else ql.EuropeanExercise(today + days)
    option = ql.VanillaOption(ql.PlainVanillaPayoff(kind, strike), exercise)
    option.setPricingEngine(ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.highPrecisionScheme())
                            if american else ql.AnalyticEuropeanEngine(process))
    return getattr(option, greek)()

C, P = ql.Option.Call, ql.Option.Put
weight = lambda days: min(2, math.sqrt(30 / days))

def pnl(legs, spot, shift, moved_vol):
    return sum(100 * n * (price(kind, spot * (1 + shift), k, d, moved_vol(k, d, v)) - price(kind, spot, k, d, v)) for n, kind, k, d, v in legs)

calendar = [(-100, C, 100, 7, .3), (-100, C, 100, 28, .3), (100, C, 100, 182, .3)]
print("calendar", pnl(calendar, 100, 0, lambda k, d, v: v + .1), pnl(calendar, 100, 0, lambda k, d, v: v + .1 * weight(d)),
      sum(n * price(kind, 100, k, d, v, greek="vega") * weight(d) for n, kind, k, d, v in calendar))
reversal = [(-100, P, 85, 91, .3), (100, C, 115, 91, .3)]
print("reversal", pnl(reversal, 100, 0, lambda k, d, v: v + .05), pnl(reversal, 100, 0, lambda k, d, v: v + .05 + .02 * (100 - k) / 10))
vix = [(-1000, C, 20, 33, 1.)]
print("vix", [pnl(vix, 15, shift, lambda k, d, v: v + .2) for shift in (1.2, .8)], pnl(vix, 15, 1.2, lambda k, d, v: v + .6))

random.seed(1)
rows, spot, vol, day = [], 100., .3, datetime.date(2026, 12, 18)
while len(rows) < 501:
    if day.weekday() < 5:
        rows.insert(0, (day, round(spot, 2), round(vol, 4)))
        move = random.gauss(0, 1)
        spot *= math.exp(.012 * move)
        vol += .05 * (.3 - vol) + .012 * (random.gauss(0, .8) - .6 * move) * (4 if random.random() < .02 else 1)
    day -= datetime.timedelta(1)
folder = os.path.join(os.path.dirname(__file__), "straddle")
os.makedirs(folder, exist_ok=True)
for name, column in ("closes", 1), ("vols", 2):
    with open(f"{folder}/{name}.csv", "w") as file:
        file.write("date,ACME\n" + "".join(f"{row[0]},{row[column]}\n" for row in rows))

def replay(legs, american):
    value = lambda s, change: sum(100 * n * price(kind, s, k, d, v + change, american) for n, kind, k, d, v in legs)
    days = sorted(value(100 * b[1] / a[1], b[2] - a[2]) - value(100, 0) for a, b in zip(rows, rows[1:]))
    return -days[4], -sum(days[:5]) / 5

print("straddle", replay([(-100, C, 100, 182, .3), (-100, P, 100, 182, .3)], False))
print("american", replay([(-100, P, 115, 182, .3)], True))
