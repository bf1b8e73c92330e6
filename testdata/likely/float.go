package likely

import (
	"math"
	"strconv"
	"time"
)

func Power(attempt int) time.Duration {
	return min(time.Duration(1e9*math.Pow(2, float64(attempt))), time.Hour) // want `limit the float before.*float, likely`
}

func PowerCapped(attempt int) time.Duration {
	return time.Duration(math.Min(1e9*math.Pow(2, float64(attempt)), 1e12))
}

func Product(more func() bool) time.Duration {
	wait := 1e9
	for more() {
		wait *= 1.5
	}
	return time.Duration(wait) // want `float, likely`
}

func ParsedFloat(text string, given float64) (int32, int32) {
	parsed, _ := strconv.ParseFloat(text, 64)
	return int32(parsed * 1000), int32(given * 1000) // want `int32\(parsed.*float, likely`
}

func Percent(part, whole int) int { return int(100 * float64(part) / float64(whole)) } // want `float, likely`

func PercentOfSome(part, whole int) int {
	if whole == 0 {
		return 0
	}
	return int(100 * float64(part) / float64(whole))
}
