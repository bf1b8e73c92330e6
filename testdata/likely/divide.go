package likely

import (
	"encoding/binary"
	"time"
)

func Mean(sum, count int, values []int) (int, int) {
	return sum / len(values), sum / count // want `sum / len\(values\).*divide, likely`
}

type wheel struct{ given, fixed []string }

func Wheel(names []string) func(int) (int, int) {
	w := &wheel{names, append(names, "spare")}
	return func(turn int) (int, int) {
		return turn % len(w.given), turn % len(w.fixed) // want `w.given.*likely`
	}
}

func Quotient(total, n, m int) (int, int) {
	if n <= 0 || m <= 0 || m > total {
		return 0, 0
	}
	return total / (32 / n), 32 / (total / m) // want `total / \(32 / n\).*divide, likely`
}

func PerSecond(events int, span time.Duration) int {
	return events / int(span.Seconds()) // want `divide, likely`
}

func Decoded(b []byte) int {
	return len(b) / int(binary.BigEndian.Uint16(b)) // want `divide, likely`
}
