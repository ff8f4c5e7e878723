package bsm

import (
	"strconv"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Type says whether an option pays above its strike or below it.
type Type uint8

// The option types.
const (
	Call Type = iota
	Put
)

// String returns "call" or "put".
func (t Type) String() string { return word(uint8(t), "Type", "call", "put") }

// sign is +1 for a call and -1 for a put.
func (t Type) sign() float64 { return 1 - 2*float64(t) }

// Model is the process that the underlying follows.
type Model uint8

// The models, with carry b.
const (
	Lognormal Model = iota // dS = bS dt + σS dW
	Bachelier              // dS = bS dt + σ dW, with σ in price units
)

// String returns "bsm" or "bachelier".
func (m Model) String() string { return word(uint8(m), "Model", "bsm", "bachelier") }

// Asset is the kind of underlying, which decides its cost of carry.
type Asset uint8

// The kinds of underlying.
const (
	Stock    Asset = iota // carry is the rate less the dividend yield
	Currency              // carry is the rate less the foreign rate, given as the yield
	Future                // carry is 0 whatever the rate
)

// String returns "stock", "currency" or "future".
func (a Asset) String() string { return word(uint8(a), "Asset", "stock", "currency", "future") }

// Exercise says when the holder may exercise.
type Exercise uint8

// The exercise styles.
const (
	European Exercise = iota // at expiry only
	American                 // at any time up to expiry
)

// String returns "european" or "american".
func (e Exercise) String() string { return word(uint8(e), "Exercise", "european", "american") }

// Param names one of the six numbers that a value depends on.
type Param uint8

// The parameters. Time is the time to expiry.
const (
	Spot Param = iota
	Strike
	Time
	Vol
	Rate
	Yield
)

const paramCount = taylor.Variables

// String returns "spot", "strike", "time", "vol", "rate" or "yield".
func (p Param) String() string {
	return word(uint8(p), "Param", "spot", "strike", "time", "vol", "rate", "yield")
}

func word(value uint8, kind string, words ...string) string {
	if int(value) < len(words) {
		return words[value]
	}
	return kind + "(" + strconv.Itoa(int(value)) + ")"
}
