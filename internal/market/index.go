package market

import (
	"slices"
	"strings"
)

// IsIndex reports whether ticker names an index, which cannot be delivered: a
// well-known one, or any that is written as ^N225, $DJI or .STOXX.
func IsIndex(ticker string) bool {
	others := []string{"OEX", "XAU", "HGX", "OSX", "SOX", "MXEA", "MXEF", "NANOS", "SX5E", "UKX", "FTSE", "CAC40", "N225", "NKY", "HSI", "XJO",
		"KOSPI200", "NIFTY", "BANKNIFTY", "FINNIFTY", "MIDCPNIFTY", "SENSEX", "BANKEX"}
	return strings.IndexAny(ticker, "^$.") == 0 || HasEuropeanOptions(ticker) || slices.Contains(others, RootKey(ticker))
}

// TracksVolatility reports whether ticker is a volatility index, or a future or
// fund that rises with one.
func TracksVolatility(ticker string) bool {
	key, isFuture := strings.CutPrefix(RootKey(IndexOf(ticker)), "/")
	return isFuture && strings.HasPrefix(key, "VX") || slices.Contains([]string{"VIX", "VIX1D", "VIX9D", "VIX3M", "VVIX", "VX", "VXM", "VXN", "VXD", "RVX",
		"VSTOXX", "V2X", "V2TX", "FVS", "VDAX", "VHSI", "INDIAVIX", "VXX", "VXZ", "VIXY", "VIXM", "UVXY", "UVIX"}, key)
}
