// Package bsm values options and their derivatives under the
// Black-Scholes-Merton and Bachelier models.
//
// An [Option] is a plain value and its methods are pure functions of it, safe
// to call from any goroutine. Results are in raw units: per year, and per 1.00
// of vol, rate or yield.
//
// The width of an option is the standard deviation of the final price, or under
// [Lognormal] of its logarithm, σ√τ.
//
// At spot 0, strike 0, vol 0 and time 0 a result is its limit, which may be
// ±Inf, and is NaN where there is none. An Option that fails [Option.Validate]
// evaluates to NaN.
package bsm
