"""Writes heston.csv and american.csv, exact prices from QuantLib with their true vols."""
import math
import QuantLib as ql

TODAY, SPOT, RATE, YIELD = ql.Date(18, 12, 2026), 100.0, 0.05, 0.02
ql.Settings.instance().evaluationDate = TODAY
count = ql.Actual365Fixed()
spot = ql.QuoteHandle(ql.SimpleQuote(SPOT))
rates, yields = (ql.YieldTermStructureHandle(ql.FlatForward(TODAY, r, count)) for r in (RATE, YIELD))
heston = ql.AnalyticHestonEngine(ql.HestonModel(ql.HestonProcess(rates, yields, spot, 0.04, 1.5, 0.06, 0.6, -0.7)), 1e-12, 100000)

with open("heston.csv", "w") as european, open("american.csv", "w") as american:
    for out in european, american:
        out.write("days,type,strike,price,iv\n")
    for days in 14, 63, 182, 365, 730:
        years, expiry = days / 365, TODAY + days
        forward, discount = SPOT * math.exp((RATE - YIELD) * years), math.exp(-RATE * years)
        for step in range(-15, 10):
            strike = round(forward * math.exp(0.2 * step * 0.2 * math.sqrt(years)), 1)
            for name, side in ("call", ql.Option.Call), ("put", ql.Option.Put):
                payoff = ql.PlainVanillaPayoff(side, strike)
                option = ql.VanillaOption(payoff, ql.EuropeanExercise(expiry))
                option.setPricingEngine(heston)
                vol = ql.blackFormulaImpliedStdDev(side, strike, forward, option.NPV(), discount, 0, 0.2, 1e-12) / math.sqrt(years)
                european.write(f"{days},{name},{strike},{option.NPV():.6f},{vol:.6f}\n")
                flat = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, count))
                option = ql.VanillaOption(payoff, ql.AmericanExercise(TODAY, expiry))
                option.setPricingEngine(ql.QdFpAmericanEngine(ql.BlackScholesMertonProcess(spot, yields, rates, flat)))
                american.write(f"{days},{name},{strike},{option.NPV():.6f},{vol:.6f}\n")
