// Package fp_clamp_package converts the result of a clamping helper from another package.
package fp_clamp_package

import "fixtures/cases/fp_clamp_package/span"

func BatchSize(asked int) int32 {
	return int32(span.Between(asked, 1, 500)) //case:safe conversion
}

func BatchSizeCapped(asked int) int32 {
	return int32(span.AtMost(asked, 500)) //case:bug conversion
}

func BatchSizeWithin(asked, most int) int32 {
	return int32(span.Between(asked, 1, most)) //case:bug conversion
}

func Progress(done int) uint8 {
	return uint8(span.Percent(done)) //case:safe conversion
}
