package market

// Empty returns a market with no quotes.
func Empty() *Market {
	return &Market{byTicker: map[string]int32{}, byRoot: map[string]int32{}, foundForRoots: map[string]int32{}, foundForOthers: map[string]int32{}}
}
