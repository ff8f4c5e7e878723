"""Prints millsPolynomials: (x + 5)^(k+1) times the size of the k-th derivative of
N(-x)/n(x), in powers of (x - 5)/(x + 5), for x from 0 up."""
from mpmath import chebyfit, erfc, exp, mp, pi, sqrt

mp.dps = 120


def scaled(k, t):
    x = 5 * (1 + t) / (1 - t)
    m = [sqrt(pi / 2) * exp(x * x / 2) * erfc(x / sqrt(2))]
    m.append(1 - x * m[0])
    for j in 1, 2:
        m.append(j * m[j - 1] - x * m[j])
    return (x + 5) ** (k + 1) * m[k]


for k, terms in enumerate([24, 26, 27, 28]):
    coefficients, error = chebyfit(lambda t: scaled(k, t), [-1, 1 - mp.mpf(10) ** -9], terms, error=True)
    numbers = [repr(float(c)) + "," for c in reversed(coefficients)]
    print(f"{{ // within {float(error):.0e}", *(" ".join(numbers[i:i + 5]) for i in range(0, terms, 5)), "},", sep="\n")
