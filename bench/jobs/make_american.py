#!/usr/bin/python3
"""make_american.py DIR POSITIONS [SEED]: a synthetic book of American options with marks, and its scenarios.

The marks come from QuantLib, rounded to the cent. A contract whose mark is under five cents above
its price at a vol of 10% is drawn again: that mark would say little about its vol, and two solvers need not agree.
"""
import datetime
import random
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "peers"))
from american import AS_OF, Pricer, contract

RATE = 0.04
folder, count = Path(sys.argv[1]), int(sys.argv[2])
rng = random.Random(int(sys.argv[3]) if len(sys.argv) > 3 else 1)
folder.mkdir(parents=True, exist_ok=True)
market = {f"U{i:03}": (round(rng.uniform(20, 600), 2), round(rng.uniform(0, 0.03), 4)) for i in range(200)}
names = list(market)
with open(folder / "market.csv", "w") as f:
    print("underlying,spot,rate,yield,vol", file=f)
    for name, (spot, dividend) in market.items():
        print(f"{name},{spot},{RATE},{dividend:.4f},0.3", file=f)

pricer = Pricer()
with open(folder / "positions.csv", "w") as f:
    print("id,book,underlying,type,strike,expiry,quantity,multiplier,exercise,price", file=f)
    written = 0
    while written < count:
        name, kind = rng.choice(names), rng.choice(["call", "put"])
        spot, dividend = market[name]
        strike = round(spot * rng.uniform(0.7, 1.3))
        expiry = AS_OF + datetime.timedelta(weeks=rng.randint(1, 104))
        pricer.take(contract(kind, strike, expiry), dividend)
        price = round(pricer.value(spot, rng.uniform(0.15, 0.7), RATE), 2)
        if price < pricer.value(spot, 0.1, RATE) + 0.05:
            continue
        print(f"P{written},Desk {written % 6 + 1},{name},{kind},{strike},{expiry},"
              f"{rng.choice([-1, 1]) * rng.randint(1, 50)},100,american,{price:.2f}", file=f)
        written += 1
scenario = """version: 1
title: American options risk
book:
  as_of: 2026-12-18
  positions: positions.csv
  market: market.csv
  stress:
    spot: [-25%, -20%, -15%, -10%, -5%, 0%, 5%, 10%, 15%, 20%, 25%]
    vol: [-9%, -6%, -3%, 0%, 3%, 6%, 9%]
"""
(folder / "book.yaml").write_text(scenario)

# The same book, with each yield paid as cash every quarter. A mark that then admits no vol takes the market's.
with open(folder / "dividends.csv", "w") as f:
    print("underlying,date,amount", file=f)
    for name, (spot, dividend) in market.items():
        first = rng.randint(1, 91)
        for quarter in range(9):
            print(f"{name},{AS_OF + datetime.timedelta(days=first + 91 * quarter)},{max(0.01, spot * dividend / 4):.2f}", file=f)
(folder / "dividends.yaml").write_text(scenario + "  dividends: dividends.csv\n")
