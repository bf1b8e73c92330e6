package phrase

import (
	"math/big"
	"testing"

	"github.com/bitrange/bitrange/cmmcore"
)

func TestNumber(t *testing.T) {
	for text, want := range map[string]string{
		"65536":                "65536",
		"-2147483648":          "MinInt32",
		"2147483648":           "MaxInt32+1",
		"4294967295":           "MaxUint32",
		"9223372036854775806":  "MaxInt64-1",
		"72057594037927935":    "1<<56-1",
		"-1099511627776":       "-1<<40",
		"5000000000":           "5000000000",
		"12345678901234567890": "about 1.23e+19",
	} {
		n, _ := new(big.Int).SetString(text, 10)
		if got := Number(cmmcore.BigInt(n)); got != want {
			t.Errorf("Number(%s) = %s, want %s", text, got, want)
		}
	}
}
