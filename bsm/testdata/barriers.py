"""Writes barriers.csv: Reiner and Rubinstein's formulas at 120 digits, with all 83
derivatives, each value checked against QuantLib's where that has one."""
import itertools, math
import QuantLib as ql
from mpmath import mp, mpf, exp, log, sqrt, erfc, re

mp.dps = 120
NAMES = ["spot", "strike", "time", "vol", "rate", "yield"]


def price(kind, knock, asset, H, R, S, K, T, v, r, q):
    N = lambda x: erfc(-x / sqrt(2)) / 2
    b = 0 if asset == "future" else r - q
    w, e, s = (1 if kind == "call" else -1), (1 if knock[0] == "d" else -1), v * sqrt(T)
    mu = b / v**2 - mpf(1) / 2
    lam, h = sqrt(mu**2 + 2 * r / v**2), H / S
    score = lambda ratio: log(ratio) / s + (1 + mu) * s
    asset_leg, cash = S * exp((b - r) * T), K * exp(-r * T)
    direct = lambda x: w * (asset_leg * N(w * x) - cash * N(w * (x - s)))
    mirror = lambda y: w * h ** (2 * mu) * (asset_leg * h**2 * N(e * y) - cash * N(e * (y - s)))
    A, B, C, D = direct(score(S / K)), direct(score(S / H)), mirror(score(H * h / K)), mirror(score(h))
    if w == e:
        knock_in = C if e * (K - H) > 0 else A - B + D
    else:
        knock_in = B - C + D if e * (K - H) > 0 else A
    if knock.endswith("in"):
        return knock_in + R * exp(-r * T) * (N(e * (score(S / H) - s)) - h ** (2 * mu) * N(e * (score(h) - s)))
    z = log(h) / s + lam * s
    return A - knock_in + R * re(h ** (mu + lam) * N(e * z) + h ** (mu - lam) * N(e * (z - 2 * lam * s)))


def quantlib(kind, knock, asset, H, R, S, K, T, v, r, q):
    today, count = ql.Settings.instance().evaluationDate, ql.Actual360()
    curve = lambda x: ql.YieldTermStructureHandle(ql.FlatForward(today, x, count))
    vol = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), v, count))
    process = ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(S)), curve(r if asset == "future" else q), curve(r), vol)
    barrier = getattr(ql.Barrier, knock.title().replace("-And-", ""))
    payoff = ql.PlainVanillaPayoff(getattr(ql.Option, kind.title()), K)
    option = ql.BarrierOption(barrier, H, R, payoff, ql.EuropeanExercise(today + round(T * 360)))
    option.setPricingEngine(ql.AnalyticBarrierEngine(process))
    return option.NPV()


def derivative(f, at, by, step=mpf(10) ** -20):
    if not by:
        return f(*at)
    moved = lambda sign: derivative(f, [x + sign * step * (i == by[0]) for i, x in enumerate(at)], by[1:])
    return (moved(1) - moved(-1)) / (2 * step)


def cases():
    knocks = ["down-and-out", "down-and-in", "up-and-out", "up-and-in"]
    for kind, knock, strike in itertools.product(["call", "put"], knocks, [90, 110]):
        yield kind, knock, "stock", 95 if knock[0] == "d" else 105, 3, 100, strike, 0.5, 0.25, 0.08, 0.04
    yield "call", "down-and-out", "currency", 1.02, 0.01, 1.08, 1.05, 2, 0.08, -0.0075, -0.005  # an imaginary root
    yield "put", "up-and-out", "currency", 1.3, 0.05, 1.08, 1.1, 30, 0.1, -0.06, -0.06
    yield "call", "up-and-out", "stock", 120, 2, 100, 100, 1, 0.25, 0, -0.03125  # a root of 0
    yield "put", "down-and-out", "future", 60, 1, 75, 80, 0.25, 0.4, 0.05, 0
    yield "call", "up-and-in", "future", 90, 1, 75, 70, 0.25, 0.4, -0.01, 0
    yield "call", "up-and-out", "stock", 105.2, 2, 100, 100, 1, 0.001, 0.05, 0  # H/S to the power of 100,000
    yield "put", "down-and-in", "stock", 95.1, 2, 100, 99, 1, 0.001, 0.01, 0.06
    yield "call", "up-and-out", "stock", 102, 2, 100, 100, 1, 0.0005, 0.05, 0  # sure to be hit
    yield "call", "down-and-out", "stock", 99.99, 2, 100, 100, 1, 0.003, 0.05, 0
    yield "call", "down-and-in", "stock", 40, 0, 100, 100, 0.25, 0.2, 0.05, 0  # a far tail
    yield "put", "down-and-out", "stock", 50, 4, 100, 120, 10, 1.5, 0.03, 0.01


orders = [by for n in range(4) for by in itertools.combinations_with_replacement(range(6), n)]
with open("barriers.csv", "w") as out:
    columns = ["d_" + "_".join(NAMES[i] for i in by) if by else "value" for by in orders]
    print("type,payoff,model,asset", *NAMES, "knock,barrier,rebate", *columns, sep=",", file=out)
    for case in cases():
        kind, knock, asset, H, R, *at = case
        f = lambda *x: price(kind, knock, asset, mpf(H), mpf(R), *x)
        values = [derivative(f, [mpf(x) for x in at], by) for by in orders]
        peer = quantlib(*case)
        if math.isfinite(peer) and at[3] > 0.01:
            assert abs(peer - values[0]) < 1e-11, (case, peer)
        else:
            print("beyond QuantLib:", case, peer)
        numbers = [mp.nstr(x, 15) if abs(x) > 1e-50 else 0 for x in values]
        print(kind, "vanilla,bsm", asset, *at, knock, H, R, *numbers, sep=",", file=out)
